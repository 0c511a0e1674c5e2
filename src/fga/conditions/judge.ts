import { setImmediate } from "node:timers/promises";
import type { ConditionDefinition, ParameterType } from "../definition";
import { FgaError } from "../fga-error";
import { type Condition, type Context, textOf, type Tuple } from "../tuple";
import { nameOf, type Value, valueOf } from "./parameters";

/** A unit is one value that is handled, or ten characters. */
const MAX_COST = { condition: 10_000, query: 500_000 };
const MAX_CONTEXT_BYTES = 32 * 1024;

let cel: Promise<typeof import("./cel")> | undefined;

/** CEL is large, and most hubs never meet a condition. */
export const loadCel = () => (cel ??= import("./cel"));

function hasControls(value: unknown): boolean {
  if (typeof value === "string") return /[\p{Cc}\p{Cs}]/u.test(value);
  return typeof value === "object" && !!value && Object.entries(value).flat().some(hasControls);
}

/** Why a tuple may not carry this context, if it may not. It names no value. */
export function contextProblem(
  { parameters }: ConditionDefinition,
  context: Context = {},
): string | undefined {
  if (Buffer.byteLength(JSON.stringify(context)) > MAX_CONTEXT_BYTES)
    return `its context is over ${MAX_CONTEXT_BYTES / 1024} KiB`;
  if (hasControls(context)) return "its context holds a control character";
  const types = new Map(Object.entries(parameters ?? {}));
  for (const [name, value] of Object.entries(context)) {
    const type = types.get(name);
    if (!type) return `its condition has no parameter ${name}`;
    if (valueOf(type, value) === undefined) return `${name} must be of type ${nameOf(type)}`;
  }
}

/** Decides the conditions that one query meets. */
export class Judge {
  #spent = 0;
  #pausedAt = 0;
  /** The query's context can be large, so each value is converted once. */
  readonly #given = new Map<ParameterType, Value | undefined>();

  constructor(
    private readonly conditions: Map<string, ConditionDefinition>,
    private readonly context: Context,
  ) {}

  /** The error is returned, because another branch may decide the query without this tuple. */
  async decide(tuple: Tuple, condition: Condition): Promise<boolean | FgaError> {
    const answer = await this.#answer(condition);
    await this.#pace(condition);
    if (typeof answer === "boolean") return answer;
    const message = `The condition ${condition.name} of ${textOf(tuple)} cannot be evaluated: ${answer}.`;
    return new FgaError("validation_error", message);
  }

  /** Reading a tuple's context is work too. A long query leaves turns to other requests, and a longer one is ended. */
  async #pace({ context = {} }: Condition): Promise<void> {
    this.#spent += JSON.stringify(context).length / 10;
    if (this.#spent > MAX_COST.query)
      throw new FgaError(
        "validation_error",
        "The conditions that this query meets cost too much to work out.",
      );
    if (this.#spent - this.#pausedAt < MAX_COST.condition / 2) return;
    this.#pausedAt = this.#spent;
    await setImmediate();
  }

  async #answer({ name: conditionName, context: own = {} }: Condition): Promise<boolean | string> {
    const definition = this.conditions.get(conditionName);
    if (!definition) return "the model does not have it";
    const values = new Map<string, Value>();
    // As in OpenFGA, the tuple's value goes before the query's, and every parameter is needed, even if unused.
    for (const [name, type] of Object.entries(definition.parameters ?? {})) {
      const isOwn = Object.hasOwn(own, name);
      if (!isOwn && !Object.hasOwn(this.context, name)) return `the context is missing the parameter ${name}`;
      if (!isOwn && !this.#given.has(type)) this.#given.set(type, valueOf(type, this.context[name]));
      const value = isOwn ? valueOf(type, own[name]) : this.#given.get(type);
      if (value === undefined) return `${name} must be of type ${nameOf(type)}`;
      values.set(name, value);
    }
    const { answer, cost } = (await loadCel()).evaluate(definition.expression, values, MAX_COST.condition);
    this.#spent += cost;
    return answer;
  }
}
