"use client";

import { Plus, Webhook as WebhookIcon } from "lucide-react";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { api } from "../api";
import { useCan } from "../shell/me";
import { Button } from "../ui/button";
import { Confirm, useDialog } from "../ui/dialog";
import { Page, Row, Rows } from "../ui/layout";
import { Menu } from "../ui/menu";
import { Badge, Empty, Loaded } from "../ui/states";
import { counted } from "../ui/words";
import { Deliveries } from "./deliveries";
import { type Webhook, WebhookForm } from "./webhook-form";

function WebhookRow({ webhook }: { webhook: Webhook }): ReactNode {
  const { id, url, description, events, enabled } = webhook;
  const { dialog, open, close } = useDialog();
  const [update, remove] = [api.webhooks.update.useMutation(), api.webhooks.delete.useMutation()];
  const test = api.webhooks.test.useMutation({
    onSuccess: ({ last_error }) =>
      last_error
        ? toast.error(`Not delivered. ${last_error}`)
        : toast.success("The test event was delivered"),
  });
  const deliveries = <Deliveries webhook={webhook} onClose={close} />;
  const removing = (
    <Confirm
      title="Remove this webhook?"
      description="Its delivery log goes with it."
      action="Remove"
      run={() => remove.mutateAsync({ id })}
      onClose={close}
    />
  );
  const actions = useCan()("webhooks:write") && (
    <>
      <Button busy={test.isPending} onClick={() => test.mutate({ id })}>
        Test
      </Button>
      <Menu
        label={`Actions for ${url}`}
        items={[
          { label: "Deliveries", run: () => open(deliveries) },
          { label: "Edit", run: () => open(<WebhookForm webhook={webhook} onClose={close} />) },
          { label: enabled ? "Disable" : "Enable", run: () => update.mutate({ id, enabled: !enabled }) },
          { label: "Remove", danger: true, run: () => open(removing) },
        ]}
      />
    </>
  );
  return (
    <Row
      title={description || url}
      onOpen={() => open(deliveries)}
      badges={!enabled && <Badge tone="warn">Disabled</Badge>}
      details={[description && url, events.length > 0 ? counted(events.length, "event") : "All events"]}
      end={actions}
    >
      {dialog}
    </Row>
  );
}

export function WebhooksPage(): ReactNode {
  const webhooks = api.webhooks.list.useQuery({ limit: 1000 });
  const { dialog, open, close } = useDialog();
  const add = useCan()("webhooks:write") && (
    <Button look="primary" icon={Plus} onClick={() => open(<WebhookForm onClose={close} />)}>
      Add a webhook
    </Button>
  );
  return (
    <Page
      title="Webhooks"
      description="Tell another system about finished jobs, printer faults and key events."
      actions={add}
    >
      <Loaded query={webhooks} empty={<Empty icon={WebhookIcon} title="No webhooks yet" />}>
        {(list) => (
          <Rows>
            {list.map((webhook) => (
              <WebhookRow key={webhook.id} webhook={webhook} />
            ))}
          </Rows>
        )}
      </Loaded>
      {dialog}
    </Page>
  );
}
