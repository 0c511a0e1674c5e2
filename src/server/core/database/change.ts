import type { HubEvent } from "../events/bus";
import type { Store } from "@/server/api/runtime";
import type { Tables } from "./open";

/** An open transaction. What it announces is published once it is committed. */
export interface Change {
  db: Tables;
  announce(event: HubEvent): void;
}

/** Inside `work`, use its `db`: the hub's own client would wait for the transaction to end. */
export async function change<Result>(
  hub: Pick<Store, "db" | "events">,
  work: (change: Change) => Promise<Result>,
): Promise<Result> {
  const events: HubEvent[] = [];
  const result = await hub.db.$transaction((db) => work({ db, announce: (event) => events.push(event) }));
  for (const event of events) hub.events.publish(event);
  return result;
}
