import type { ReactNode } from "react";
import { api, inForm } from "../api";
import { Button } from "../ui/button";
import { CopyBox } from "../ui/copy";
import { Actions, Dialog, FormDialog } from "../ui/dialog";
import { Input, Select, useForm } from "../ui/fields";
import { Notice } from "../ui/states";
import type { Recipe } from "./recipes";

/** Makes a key that can print on one printer, and shows the app's settings with the key in them. */
export function RecipeDialog({ recipe, onClose }: { recipe: Recipe; onClose(): void }): ReactNode {
  const { name, kind, printsPerMinute } = recipe;
  const { data: printers = [], isPending } = api.printers.list.useQuery({ limit: 1000 });
  const most = api.settings.read.useQuery().data?.key_maximums.rate_limit_per_minute ?? Infinity;
  const { values, bind } = useForm({ printer: "", hub: location.origin, origin: "" });
  const create = api.keys.create.useMutation({ ...inForm, gcTime: 0 });
  const printer =
    values.printer || (printers.find(({ is_default }) => is_default) ?? printers[0])?.slug || "";

  if (create.data) {
    const steps = recipe.steps({ hub: new URL(values.hub).origin, key: create.data.plaintext, printer });
    return (
      <Dialog
        title={`Set up ${name}`}
        description="The key in these settings is shown this once."
        wide
        sticky
        onClose={onClose}
      >
        {Object.entries(steps).map(([label, text]) => (
          <CopyBox key={label} label={label} text={text} />
        ))}
        <Actions>
          <Button look="primary" onClick={onClose}>
            Done
          </Button>
        </Actions>
      </Dialog>
    );
  }
  function submit(): void {
    create.mutate({
      ...{ name, kind, scopes: ["print"], allowed_printer_ids: [printer] },
      rate_limit_per_minute: printsPerMinute && Math.min(printsPerMinute, most),
      allowed_origins: values.origin ? [new URL(values.origin).origin] : undefined,
    });
  }
  return (
    <FormDialog
      title={`Connect ${name}`}
      description="This makes a key that can print on one printer."
      action="Make the key"
      state={{ ...create, isPending: create.isPending || isPending }}
      onSubmit={submit}
      onClose={onClose}
    >
      <Select label="Printer" required value={printer} onChange={bind("printer").onChange}>
        {printers.map(({ slug, name }) => (
          <option key={slug} value={slug}>
            {name}
          </option>
        ))}
      </Select>
      <Input label="The hub's address" type="url" required hint="As the app reaches it." {...bind("hub")} />
      {/\/\/(localhost|127\.)/.test(values.hub) && (
        <Notice>
          Only this machine can reach that address. For another machine or a container, start the hub with
          PRINTER_HUB_HOST=0.0.0.0 and give its address on the network.
        </Notice>
      )}
      {kind === "publishable" && (
        <Input
          label={`${name}'s address`}
          type="url"
          placeholder="https://grocy.example.com"
          hint="Needed only if the browser sends the labels (LABEL_PRINTER_RUN_SERVER is false)."
          {...bind("origin")}
        />
      )}
    </FormDialog>
  );
}
