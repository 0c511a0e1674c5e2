import { type FgaError, tooComplex } from "./fga-error";
import type { Gate, Wire } from "./graph";

export interface Verdict {
  holds: boolean;
  /** The input that settled it last. Absent where the gate was settled on its own. */
  by?: Wire;
  /** The most steps through tuples that the verdict rests on. */
  steps: number;
}

export type Verdicts = Map<Gate, Verdict>;

/**
 * Settles every gate that follows from the granted ones. A gate that only a cycle could settle gets no verdict:
 * it grants nothing, and subtracting it grants nothing either. That is OpenFGA's "false, with a cycle", found in
 * one pass over the wires instead of one per path.
 */
export function solve(gates: Gate[], isGranted: (gate: Gate) => boolean): Verdicts {
  const verdicts: Verdicts = new Map();
  for (const gate of gates) {
    if (isGranted(gate)) verdicts.set(gate, { holds: true, steps: 0 });
    else if (isComplete(gate) && gate.inputs.length === 0) verdicts.set(gate, { holds: false, steps: 0 });
  }
  const heard = new Map<Gate, { count: number; steps: number }>();
  // A Map's iterator also visits what is added on the way.
  for (const [gate, verdict] of verdicts) {
    for (const by of gate.outputs) {
      if (verdicts.has(by.to)) continue;
      const holds = by.negated ? !verdict.holds : verdict.holds;
      const steps = verdict.steps + (by.tuple ? 1 : 0);
      if (holds === (by.to.needs === "any")) {
        verdicts.set(by.to, { holds, by, steps });
        continue;
      }
      const before = heard.get(by.to) ?? { count: 0, steps: 0 };
      const now = { count: before.count + 1, steps: Math.max(before.steps, steps) };
      heard.set(by.to, now);
      if (now.count === by.to.inputs.length && isComplete(by.to)) {
        verdicts.set(by.to, { holds, by, steps: now.steps });
      }
    }
  }
  return verdicts;
}

function isComplete(gate: Gate): boolean {
  return gate.unread === 0 && !gate.tooDeep && !gate.failure;
}

/** The gates that lack a verdict because of the depth limit or a condition's error, and not because of a cycle. */
export function cutOff(gates: Gate[], verdicts: Verdicts): Map<Gate, FgaError> {
  const cut = new Map<Gate, FgaError>();
  let tooDeep: FgaError | undefined;
  for (const gate of gates) {
    const error = gate.tooDeep ? (tooDeep ??= tooComplex()) : gate.failure;
    if (error && !verdicts.has(gate)) cut.set(gate, error);
  }
  for (const [gate, error] of cut) {
    for (const { to } of gate.outputs) {
      if (verdicts.has(to) || cut.has(to)) continue;
      if (to.needs === "any" || to.inputs.every(({ from }) => cut.has(from) || verdicts.has(from)))
        cut.set(to, error);
    }
  }
  return cut;
}
