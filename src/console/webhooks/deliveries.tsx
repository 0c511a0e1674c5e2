import { Send } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "../api";
import { Dialog } from "../ui/dialog";
import { Row, Rows } from "../ui/layout";
import { usePages } from "../ui/pages";
import { Badge, Empty, Loaded } from "../ui/states";
import { counted, fullTime, inWords } from "../ui/words";
import type { Webhook } from "./webhook-form";

const TONES = { pending: "warn", delivered: "good", failed: "bad" } as const;

export function Deliveries({
  webhook: { id, url },
  onClose,
}: {
  webhook: Webhook;
  onClose(): void;
}): ReactNode {
  const { page, pager } = usePages();
  const deliveries = api.webhooks.deliveries.useQuery({ id, ...page }, { refetchInterval: 3000 });
  return (
    <Dialog
      title={`Deliveries to ${new URL(url).host}`}
      description="Kept for 30 days."
      wide
      onClose={onClose}
    >
      <Loaded query={deliveries} empty={<Empty icon={Send} title="Nothing has been sent yet" />}>
        {(list) => (
          <Rows>
            {list.map(({ id, event, state, attempts, last_error, next_attempt_at, created_at, body }) => (
              <Row
                key={id}
                title={inWords(event)}
                badges={<Badge tone={TONES[state]}>{inWords(state)}</Badge>}
                details={[
                  fullTime(created_at),
                  counted(attempts, "attempt"),
                  last_error,
                  next_attempt_at && `next at ${fullTime(next_attempt_at)}`,
                ]}
              >
                <details className="text-xs text-muted">
                  <summary className="w-fit py-1">Body</summary>
                  <code className="wrap-anywhere">{body}</code>
                </details>
              </Row>
            ))}
          </Rows>
        )}
      </Loaded>
      {pager(deliveries.data)}
    </Dialog>
  );
}
