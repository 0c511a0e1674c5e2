import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { api, inForm } from "../api";
import { useOnce } from "../print/once";
import { type Printer, rollOf } from "../printers/state";
import { FormDialog } from "../ui/dialog";
import { Select } from "../ui/fields";
import type { Design } from "./design";

export function TestPrint({
  design,
  printers,
  onClose,
}: {
  design: Design;
  printers: Printer[];
  onClose(): void;
}): ReactNode {
  const { definition, media } = design;
  const suited = printers.filter(({ status }) => !media || status.media === media);
  const [printer, setPrinter] = useState(
    (suited.find(({ is_default }) => is_default) ?? suited[0] ?? printers[0])?.id,
  );
  const once = useOnce();
  const print = api.templates.printDraft.useMutation({
    ...inForm,
    onSuccess() {
      toast.success("The test label is in the queue");
      onClose();
    },
  });
  const request = { printer, definition, media: media ?? undefined };
  return (
    <FormDialog
      title="Print a test label"
      description="It prints as you see it, with the example values. A serial number on it is used up."
      action="Print"
      state={print}
      onSubmit={() => print.mutate({ ...request, idempotency_key: once.keyFor(request) })}
      onClose={onClose}
    >
      <Select label="Printer" value={printer} onChange={setPrinter}>
        {printers.map((one) => (
          <option key={one.id} value={one.id}>
            {[one.name, rollOf(one)].filter(Boolean).join(" · ")}
          </option>
        ))}
      </Select>
    </FormDialog>
  );
}
