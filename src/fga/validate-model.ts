import { loadCel } from "./conditions/judge";
import { type Definition, definition, isTooNested, type ParameterType, type Rewrite } from "./definition";
import { FgaError } from "./fga-error";
import { Model } from "./model";
import { RELATION_NAME } from "./tuple";

const MAX_TYPES = 100;
const MAX_BYTES = 256 * 1024;
const MAX_CONDITIONS = 25;
/** The time that CEL's parser takes grows steeply with nesting. */
const MAX_EXPRESSION = { characters: 4096, nestings: 100 };

function refuse(message: string): never {
  throw new FgaError("invalid_authorization_model", message);
}

function refusing<Result>(work: () => Result, what = "The model"): Result {
  try {
    return work();
  } catch (error) {
    return refuse(`${what} is not valid: ${error instanceof Error ? error.message.trim() : error}`);
  }
}

function takesTuples(rewrite: Rewrite): boolean {
  if ("union" in rewrite) return rewrite.union.child.some(takesTuples);
  if ("intersection" in rewrite) return rewrite.intersection.child.some(takesTuples);
  if ("difference" in rewrite) return Object.values(rewrite.difference).some(takesTuples);
  return "this" in rewrite;
}

function isWhole({ type_name, generic_types = [] }: ParameterType): boolean {
  const wanted = type_name === "TYPE_NAME_LIST" || type_name === "TYPE_NAME_MAP" ? 1 : 0;
  return generic_types.length === wanted && generic_types.every(isWhole);
}

function checkConditions({ conditions, types }: Model): void {
  if (conditions.size > MAX_CONDITIONS)
    throw new FgaError("validation_error", `A model has at most ${MAX_CONDITIONS} conditions.`);
  for (const [key, { name, expression, parameters }] of conditions) {
    if (!RELATION_NAME.test(name))
      refuse("A condition's name has 1 to 50 characters, without : # @ or spaces.");
    if (key !== name) refuse(`The condition ${name} is listed under another name, ${key}.`);
    const { characters, nestings } = MAX_EXPRESSION;
    if (expression.length > characters || expression.replace(/[^([{?]/g, "").length > nestings)
      refuse(`The condition ${name} is over ${characters} characters, or over ${nestings} of ( [ { and ?.`);
    if (!Object.values(parameters ?? {}).every(isWhole))
      refuse(`In the condition ${name}, a list or a map takes one generic type, and other types take none.`);
  }
  const forms = [...types.values()].flatMap((relations) =>
    [...relations.values()].flatMap(({ forms }) => forms),
  );
  const used = forms.flatMap((form) => form.match(/ with ([^]*)/)?.[1] ?? []);
  const unknown = used.find((name) => !conditions.has(name));
  if (unknown) refuse(`The model has no condition ${unknown}.`);
}

/** The library's validator refuses a condition that nothing uses, and crashes on a parent that has one. */
function withoutConditions(data: Definition) {
  const copy = { ...withoutNulls(structuredClone(data)), conditions: {} };
  for (const relation of copy.type_definitions.flatMap(({ metadata }) => Object.values(metadata.relations))) {
    const users = relation.directly_related_user_types?.map(({ condition: _, ...user }) => user) ?? [];
    relation.directly_related_user_types = [
      ...new Map(users.map((user) => [JSON.stringify(user), user])).values(),
    ];
  }
  return copy;
}

/** A model in JSON form, if it is one that the evaluator can decide by. */
export async function validateModel(json: unknown): Promise<Definition> {
  if (isTooNested(json)) refuse("The model is nested too deeply.");
  const { data, error } = definition.safeParse(json);
  if (!data) {
    const problems = error.issues.slice(0, 10).map(({ path, message }) => `${path.join(".")}: ${message}`);
    throw new FgaError("validation_error", problems.join("; "));
  }
  if (data.type_definitions.length > MAX_TYPES || Buffer.byteLength(JSON.stringify(data)) > MAX_BYTES) {
    const message = `A model has at most ${MAX_TYPES} types and ${MAX_BYTES / 1024} KiB.`;
    throw new FgaError("exceeded_entity_limit", message);
  }
  const model = new Model(data);
  checkConditions(model);
  for (const [type, relations] of model.types) {
    for (const [name, { rewrite, kinds }] of relations) {
      // The library takes what every object inherits, such as `constructor`, for a type.
      for (const kind of kinds) model.type(kind.replace(/[:#].*/, ""), "invalid_authorization_model");
      if (takesTuples(rewrite) === kinds.length > 0) continue;
      refuse(`${type}#${name} must have both of "this" and directly_related_user_types, or neither.`);
    }
  }
  // It is large, and only needed when a model is written.
  const { validator } = await import("@openfga/syntax-transformer");
  refusing(() => validator.validateJSON({ id: "", ...withoutConditions(data) }));
  for (const condition of Object.values(data.conditions ?? {})) {
    const { checkExpression } = await loadCel();
    refusing(() => checkExpression(condition), `The condition ${condition.name}`);
  }
  return data;
}

/** The form that OpenFGA's own libraries take. */
export function withoutNulls({ schema_version, type_definitions, conditions }: Definition) {
  return {
    schema_version,
    type_definitions: type_definitions.map(({ type, relations, metadata }) => ({
      type,
      relations: relations ?? {},
      metadata: { relations: metadata?.relations ?? {} },
    })),
    conditions: conditions ?? {},
  };
}
