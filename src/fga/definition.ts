import { z } from "zod";
import { RELATION_NAME, TYPE_NAME } from "./tuple";

const typeName = z.string().regex(TYPE_NAME, "is not a type name");
const relationName = z.string().regex(RELATION_NAME, "is not a relation name");
const reference = z.object({ relation: relationName });

export type Rewrite =
  | { this: object }
  | { computedUserset: { relation: string } }
  | { tupleToUserset: { tupleset: { relation: string }; computedUserset: { relation: string } } }
  | { union: { child: Rewrite[] } }
  | { intersection: { child: Rewrite[] } }
  | { difference: { base: Rewrite; subtract: Rewrite } };

const rewrite: z.ZodType<Rewrite> = z
  .lazy(() =>
    z.union(
      [
        z.strictObject({ this: z.object({}) }),
        z.strictObject({ computedUserset: reference }),
        z.strictObject({ tupleToUserset: z.object({ tupleset: reference, computedUserset: reference }) }),
        z.strictObject({ union: z.object({ child: z.array(rewrite).min(1) }) }),
        z.strictObject({ intersection: z.object({ child: z.array(rewrite).min(1) }) }),
        z.strictObject({ difference: z.object({ base: rewrite, subtract: rewrite }) }),
      ],
      "must be one of this, computedUserset, tupleToUserset, union, intersection and difference",
    ),
  )
  .meta({ id: "FgaRewrite" });

const relatedType = z.object({
  type: typeName,
  relation: relationName.optional(),
  wildcard: z.object({}).optional(),
  condition: z.string().optional(),
});

const typeDefinition = z.object({
  type: typeName,
  relations: z.record(relationName, rewrite).nullish(),
  metadata: z
    .object({
      relations: z
        .record(relationName, z.object({ directly_related_user_types: z.array(relatedType).optional() }))
        .nullish(),
    })
    .nullish(),
});

const parameterType = z
  .object({
    type_name: z.enum([
      "TYPE_NAME_ANY",
      "TYPE_NAME_BOOL",
      "TYPE_NAME_STRING",
      "TYPE_NAME_INT",
      "TYPE_NAME_UINT",
      "TYPE_NAME_DOUBLE",
      "TYPE_NAME_DURATION",
      "TYPE_NAME_TIMESTAMP",
      "TYPE_NAME_IPADDRESS",
      "TYPE_NAME_LIST",
      "TYPE_NAME_MAP",
    ]),
    get generic_types() {
      return z.array(parameterType).optional();
    },
  })
  .meta({ id: "FgaParameterType" });

export type ParameterType = z.infer<typeof parameterType>;

/** OpenFGA reads a string that is left out as an empty one, which the model then refuses. */
const text = z.string().default("");

const conditionDefinition = z.object({
  name: text,
  expression: text,
  parameters: z.record(z.string(), parameterType).nullish(),
});

export type ConditionDefinition = z.infer<typeof conditionDefinition>;

const MAX_NESTING = 100;

export function isTooNested(value: unknown, depth = 0): boolean {
  if (typeof value !== "object" || !value) return false;
  return depth > MAX_NESTING || Object.values(value).some((inner) => isTooNested(inner, depth + 1));
}

export const context = z
  .record(z.string(), z.unknown())
  .refine((value) => !isTooNested(value), "is nested too deeply");

/** As a tuple carries it. */
export const condition = z.object({
  name: text,
  context: context.nullish().transform((given) => given ?? {}),
});

/** A model in OpenFGA's JSON form. */
export const definition = z.object({
  schema_version: z.string(),
  type_definitions: z.array(typeDefinition).min(1),
  conditions: z.record(z.string(), conditionDefinition).nullish(),
});

export type Definition = z.infer<typeof definition>;
