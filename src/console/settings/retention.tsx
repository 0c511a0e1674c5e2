import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { api, inForm, type Outputs } from "../api";
import { useCan } from "../shell/me";
import { Button } from "../ui/button";
import { Confirm, useDialog } from "../ui/dialog";
import { FormBody, Input, numberOrNull } from "../ui/fields";
import { Card, Section } from "../ui/layout";
import { ErrorNotice } from "../ui/states";
import { counted } from "../ui/words";

export function Retention({ retention }: Pick<Outputs["settings"]["read"], "retention">): ReactNode {
  const [text, setText] = useState(String(retention.label_data_days ?? ""));
  const { dialog, open, close } = useDialog();
  const save = api.settings.update.useMutation({ ...inForm, onSuccess: () => toast.success("Saved") });

  function submit(): void {
    const days = numberOrNull(text);
    const changes = { retention: { label_data_days: days } };
    if (days === null || days >= (retention.label_data_days ?? Infinity)) return save.mutate(changes);
    open(
      <Confirm
        title={`Keep label data for ${counted(days, "day")}?`}
        description="Older jobs lose their labels for good, and cannot be printed again."
        action="Remove older data"
        run={() => save.mutateAsync(changes)}
        onClose={close}
      />,
    );
  }
  return (
    <Section
      title="Retention"
      description="A finished job then loses its upload and the text of its labels. Who printed how much, where and when stays."
    >
      <Card>
        <FormBody onSubmit={submit}>
          <div className="flex items-end justify-between gap-3">
            <Input
              label="Days to keep label data"
              type="number"
              min={0}
              max={3650}
              placeholder="For ever"
              value={text}
              onChange={setText}
            />
            <Button type="submit" busy={save.isPending} disabled={!useCan()("settings:write")}>
              Set retention
            </Button>
          </div>
          <ErrorNotice error={save.error} />
        </FormBody>
      </Card>
      {dialog}
    </Section>
  );
}
