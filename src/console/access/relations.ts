import type { Inputs, Outputs } from "../api";

export type Relation = Outputs["access"]["grants"][number]["relation"];
export type Shared = Inputs["access"]["grants"] & { name: string };

export const RELATION_WORDS: Record<Relation, string> = {
  viewer: "Can view",
  operator: "Can print",
  editor: "Can edit",
  owner: "Can manage",
  executor: "Can use",
  withheld: "Withheld",
};

/** Weakest first. A crowd cannot own anything. */
export function relationsFor(type: Shared["type"], subject: string): Relation[] {
  if (type === "tool") return /^\w+$/.test(subject) ? ["executor"] : ["executor", "withheld"];
  const all: Relation[] = ["viewer", type === "printer" ? "operator" : "editor", "owner"];
  return all.slice(0, subject === "everyone" ? 1 : subject === "members" ? 2 : 3);
}
