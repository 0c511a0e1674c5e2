import { type CelResult, isCelError, parse, plan } from "@bufbuild/cel";
import { LRUCache } from "lru-cache";
import type { ConditionDefinition } from "../definition";
import { measure, metered } from "./cost";
import { ENVIRONMENT } from "./functions";
import type { Value } from "./parameters";
import { checkTypes } from "./type-check";

const programs = new LRUCache<string, (values: Record<string, Value>) => CelResult>({
  maxSize: 200_000,
  sizeCalculation: (_, expression) => 100 + expression.length,
  memoMethod: (expression) => plan(ENVIRONMENT, metered(parse(expression).expr)),
});

/** Throws, with the reason, unless it is CEL that gives a bool from these parameters. */
export function checkExpression({ expression, parameters }: ConditionDefinition): void {
  checkTypes(parse(expression).expr, parameters ?? {});
}

/** A string in place of the answer says why there is none. */
export function evaluate(
  expression: string,
  values: Map<string, Value>,
  limit: number,
): { answer: boolean | string; cost: number } {
  const program = programs.memo(expression);
  const { result, cost } = measure(limit, () => program(Object.fromEntries(values)));
  // `error || true` is true in CEL, so the result does not show that it broke off.
  if (cost > limit) return { answer: "it costs too much to work out", cost: limit };
  if (isCelError(result)) return { answer: result.message.slice(0, 200), cost };
  return { answer: typeof result === "boolean" ? result : "it gives no bool", cost };
}
