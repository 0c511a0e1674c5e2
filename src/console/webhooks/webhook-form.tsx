import type { ReactNode } from "react";
import { api, inForm, type Outputs } from "../api";
import { Button } from "../ui/button";
import { CopyBox } from "../ui/copy";
import { Actions, Dialog, FormDialog } from "../ui/dialog";
import { Checks, Input, useForm } from "../ui/fields";
import { inWords } from "../ui/words";

export type Webhook = Outputs["webhooks"]["list"][number];

export function WebhookForm({ webhook, onClose }: { webhook?: Webhook; onClose(): void }): ReactNode {
  const { values, bind } = useForm({
    url: webhook?.url ?? "",
    description: webhook?.description ?? "",
    events: webhook?.events ?? [],
  });
  const events = api.webhooks.events.useQuery().data ?? [];
  const create = api.webhooks.create.useMutation({ ...inForm, gcTime: 0 });
  const update = api.webhooks.update.useMutation({ ...inForm, onSuccess: onClose });
  if (create.data) {
    return (
      <Dialog
        title="Copy the signing secret"
        description="It is shown this once. Any Standard Webhooks library checks deliveries with it."
        sticky
        onClose={onClose}
      >
        <CopyBox label="Secret" text={create.data.secret} />
        <Actions>
          <Button look="primary" onClick={onClose}>
            Done
          </Button>
        </Actions>
      </Dialog>
    );
  }
  return (
    <FormDialog
      title={webhook ? "Edit webhook" : "Add a webhook"}
      action={webhook ? "Save" : "Add webhook"}
      state={webhook ? update : create}
      onSubmit={() => (webhook ? update.mutate({ ...values, id: webhook.id }) : create.mutate(values))}
      onClose={onClose}
    >
      <Input
        label="Address"
        type="url"
        placeholder="https://example.com/hooks/labels"
        required
        {...bind("url")}
      />
      <Input label="Description" maxLength={200} {...bind("description")} />
      <Checks
        label="Events"
        hint="With none ticked, it gets all."
        options={events.map((value) => ({ value, label: inWords(value) }))}
        className="grid-cols-2"
        {...bind("events")}
      />
    </FormDialog>
  );
}
