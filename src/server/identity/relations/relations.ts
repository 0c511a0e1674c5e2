import type { Tuple } from "@/fga/tuple";
import type { Change } from "@/server/core/database/change";

export type { Tuple };

/** Who stands in which relation to what, by the hub's own model. Any failure throws. */
export interface Relations {
  check(question: Tuple, contextual?: Tuple[]): Promise<boolean>;
  /** As `type:id`. The embedded store never cuts the list short. */
  listObjects(
    question: { user: string; relation: string; type: string },
    contextual?: Tuple[],
  ): Promise<string[]>;
  /** As `type:id`. */
  listUsers(question: { object: string; relation: string; type: string }): Promise<string[]>;
  /** Every stored tuple that matches, even past its end date. `object` is `type:id`, or `type:` together with `user`. */
  read(filter: { object: string; relation?: string; user?: string }): Promise<Tuple[]>;
  /** The tuples that grant it, from the user's end to the object. Null if it is not allowed. */
  explain(question: Tuple, contextual?: Tuple[]): Promise<Tuple[] | null>;
  /**
   * Takes any number of tuples, and can be repeated. A tuple that is in both lists is there afterwards. One that is
   * stored with another condition is replaced.
   */
  write(change: { writes?: Tuple[]; deletes?: Tuple[] }): Promise<void>;
  /** The same, reading and writing inside an open transaction. */
  within(tx: Change): Relations;
}

/** The relations that can be granted on each type of model.fga, strongest first. */
export const RELATIONS = {
  organization: ["admin", "member", "viewer"],
  group: ["member"],
  printer: ["owner", "operator", "viewer"],
  template: ["owner", "editor", "viewer"],
  tool: ["executor"],
} as const;

export type ObjectType = keyof typeof RELATIONS;
export type RelationOf<Type extends ObjectType> = (typeof RELATIONS)[Type][number];
