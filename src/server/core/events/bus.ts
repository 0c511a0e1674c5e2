import type { JobState } from "../database/generated/enums";

export interface JobEventData {
  job_id: string;
  from_state: JobState | null;
  to_state: JobState;
  error_code: string | null;
  labels_printed: number;
  label_count: number;
}

/** What `/api/events` passes on to those who may see the printer. */
export type PrinterEvent = { organizationId: string; printerId: string } & (
  | { type: "job.state_changed"; data: JobEventData }
  | { type: "job.progress"; data: Pick<JobEventData, "job_id" | "labels_printed" | "label_count"> }
  | {
      type: "printer.status";
      data: { online: boolean; errors: string[]; media: string | null; cooling: boolean };
    }
  | { type: "printer.tape_changed"; data: { from: string | null; to: string | null } }
  | { type: "printer.changed"; data: { removed: boolean } }
);

/** For a printer's worker. With nothing in it, it asks for the status. The rest is for a virtual printer. */
export interface Ask {
  media?: string | null;
  coverOpen?: boolean;
  output?: { id: string; limit: number };
}

export type HubEvent =
  | PrinterEvent
  | { type: "printer.asked"; printer: string; askId: string; ask: Ask }
  | { type: "printer.answered"; askId: string }
  | { type: "access.changed" | "webhook.due" | "hub.stopping" };

/** `isOwn` is false for an event from another instance. */
type Listener = (event: HubEvent, isOwn: boolean) => void;

/** Says that something happened. The database has the truth, so a missed event loses nothing. */
export class EventBus {
  readonly #listeners = new Set<Listener>();

  publish(event: HubEvent): void {
    for (const listener of this.#listeners) listener(event, true);
  }

  deliver(event: HubEvent): void {
    for (const listener of this.#listeners) listener(event, false);
  }

  /** Returns the way to unsubscribe. */
  subscribe(listener: Listener): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }
}
