import { type Definition, definition, type Rewrite } from "./definition";
import { FgaError } from "./fga-error";
import { Model } from "./model";

const MAX_TYPES = 100;
const MAX_BYTES = 256 * 1024;
const MAX_NESTING = 100;

/** The parser is large, and only needed when a model is written. */
const loadParser = () => import("@openfga/syntax-transformer");

function refuse(message: string): never {
  throw new FgaError("invalid_authorization_model", message);
}

function refusing<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    return refuse(`The model is not valid: ${error instanceof Error ? error.message.trim() : error}`);
  }
}

function isTooNested(value: unknown, depth = 0): boolean {
  if (typeof value !== "object" || !value) return false;
  return depth > MAX_NESTING || Object.values(value).some((inner) => isTooNested(inner, depth + 1));
}

function takesTuples(rewrite: Rewrite): boolean {
  if ("union" in rewrite) return rewrite.union.child.some(takesTuples);
  if ("intersection" in rewrite) return rewrite.intersection.child.some(takesTuples);
  if ("difference" in rewrite) return Object.values(rewrite.difference).some(takesTuples);
  return "this" in rewrite;
}

function hasConditions({ conditions, type_definitions }: Definition): boolean {
  const related = type_definitions
    .flatMap(({ metadata }) => Object.values(metadata?.relations ?? {}))
    .flatMap((relation) => relation.directly_related_user_types ?? []);
  return Object.keys(conditions ?? {}).length > 0 || related.some(({ condition }) => condition);
}

/** A model in JSON form, if it is one that the evaluator can decide by. */
export async function validateModel(json: unknown): Promise<Definition> {
  if (isTooNested(json)) refuse("The model is nested too deeply.");
  const { data, error } = definition.safeParse(json);
  if (!data) {
    const problems = error.issues.slice(0, 10).map(({ path, message }) => `${path.join(".")}: ${message}`);
    throw new FgaError("validation_error", problems.join("; "));
  }
  if (hasConditions(data)) refuse("Conditions are not supported. Write the model without them.");
  if (data.type_definitions.length > MAX_TYPES || Buffer.byteLength(JSON.stringify(data)) > MAX_BYTES) {
    const message = `A model has at most ${MAX_TYPES} types and ${MAX_BYTES / 1024} KiB.`;
    throw new FgaError("exceeded_entity_limit", message);
  }
  const model = new Model(data);
  for (const [type, relations] of model.types) {
    for (const [name, { rewrite, kinds }] of relations) {
      // The library takes what every object inherits, such as `constructor`, for a type.
      for (const kind of kinds) model.type(kind.replace(/[:#].*/, ""), "invalid_authorization_model");
      if (takesTuples(rewrite) === kinds.length > 0) continue;
      refuse(`${type}#${name} must have both of "this" and directly_related_user_types, or neither.`);
    }
  }
  const { validator } = await loadParser();
  refusing(() => validator.validateJSON({ id: "", ...withoutNulls(data) }));
  return data;
}

/** The form that OpenFGA's own libraries take. */
export function withoutNulls({ schema_version, type_definitions }: Definition) {
  return {
    schema_version,
    type_definitions: type_definitions.map(({ type, relations, metadata }) => ({
      type,
      relations: relations ?? {},
      metadata: { relations: metadata?.relations ?? {} },
    })),
  };
}

/** A model in the language of `.fga` files. */
export async function parseModel(source: string): Promise<Definition> {
  const { transformer } = await loadParser();
  return validateModel(refusing(() => transformer.transformDSLToJSONObject(source)));
}
