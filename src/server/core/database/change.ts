import { EventBus, type HubEvent } from "../events/bus";
import type { Database, Tables } from "./open";

/** An open transaction. What it announces is published once it is committed. */
export interface Change {
  db: Tables;
  announce(event: HubEvent): void;
}

export interface Changing {
  db: Database;
  events: EventBus;
}

/** Inside `work`, use its `db`: the hub's own client would wait for the transaction to end. */
export async function change<Result>(
  hub: Changing,
  work: (change: Change) => Promise<Result>,
): Promise<Result> {
  const events: HubEvent[] = [];
  const result = await hub.db.$transaction((db) => work({ db, announce: (event) => events.push(event) }));
  for (const event of events) hub.events.publish(event);
  return result;
}
