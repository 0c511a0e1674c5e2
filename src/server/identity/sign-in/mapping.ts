import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { z } from "zod";
import { invalidInput } from "@/server/core/errors";
import { name } from "@/server/core/schemas";
import { type ObjectType, RELATIONS } from "../relations/relations";

/** What a provider says of a person. */
export interface Claims {
  roles: string[];
  groups: string[];
  all: Record<string, unknown>;
}

const scalar = z.union([z.string(), z.number(), z.boolean()]);
const isType = (text: string): text is ObjectType => Object.hasOwn(RELATIONS, text);
const typeOf = (object: string): string => object.replace(/:.*/s, "");

const rule = z
  .strictObject({
    role: z.string().optional(),
    group: z.string().optional(),
    claims: z.record(z.string(), z.union([scalar, z.array(scalar)])).optional(),
    organization: z.string().default("default"),
    relation: z.string(),
    object: z
      .string()
      .regex(
        /^(organization|(group|printer|template):.+)$/,
        "must be organization, or such as group:Workshop",
      )
      .default("organization"),
  })
  .superRefine(({ relation, object, group, organization }, ctx) => {
    const type = typeOf(object);
    const possible: readonly string[] = isType(type) ? RELATIONS[type] : [relation];
    const refuse = (field: string, message: string): void =>
      ctx.addIssue({ code: "custom", path: [field], message });
    if (!possible.includes(relation)) refuse("relation", `must be ${possible.join(" or ")}`);
    if ((object + organization).includes("{name}") && !group?.includes("{name}")) {
      refuse("group", "must hold the {name} that the rule uses");
    }
  });

const file = z.strictObject({ version: z.literal(1), rules: z.array(rule) });

export type Rule = z.infer<typeof rule>;

/** YAML, or JSON. */
export function parseMapping(text: string): Rule[] {
  const { data, error } = file.safeParse(parse(text));
  if (error) throw invalidInput(error);
  return data.rules;
}

export function readMapping(path: string | undefined): Rule[] {
  try {
    return path ? parseMapping(readFileSync(path, "utf8")) : [];
  } catch (cause) {
    throw new Error(
      `PRINTER_HUB_SSO_MAPPING_FILE cannot be used: ${cause instanceof Error && cause.message}`,
      { cause },
    );
  }
}

/** `*` stands for any text, and `{name}` for one step of a path, which is answered. */
function match(pattern: string, text: string): { name?: string } | null {
  const source = pattern
    .replace(/[.+?^$()|[\]\\{}]/g, "\\$&")
    .replaceAll("*", ".*")
    .replace("\\{name\\}", "([^/]+)");
  const found = new RegExp(`^${source}$`, "s").exec(text);
  return found && { name: found[1] };
}

/** A claim's own name may hold dots, as a URL does. Otherwise they lead inwards. */
export function claimAt(claims: unknown, path: string): unknown[] {
  const inside = (value: unknown, step: string): unknown =>
    typeof value === "object" && value !== null ? new Map(Object.entries(value)).get(step) : undefined;
  return [inside(claims, path) ?? path.split(".").reduce(inside, claims) ?? []].flat();
}

function meets(claims: Claims["all"], path: string, wanted: unknown): boolean {
  return claimAt(claims, path).some((value) =>
    [wanted]
      .flat()
      .some((one) =>
        typeof one === "string" && typeof value === "string" ? match(one, value) : one === value,
      ),
  );
}

export interface MappedRelation {
  organizationId: string;
  relation: string;
  type: string;
  /** A group's name, a printer's slug or a template's key. */
  named: string;
}

/** A rule applies when all of its conditions hold. */
export function relationsFor(rules: Rule[], { roles, groups, all }: Claims): MappedRelation[] {
  return rules.flatMap(({ role, group, claims = {}, organization, relation, object }) => {
    if (role !== undefined && !roles.some((one) => match(role, one))) return [];
    if (!Object.entries(claims).every(([path, wanted]) => meets(all, path, wanted))) return [];
    const matches = group === undefined ? [{ name: "" }] : groups.flatMap((one) => match(group, one) ?? []);
    return matches.flatMap((found) => {
      const fill = (text: string): string => text.replaceAll("{name}", () => found.name ?? "");
      const type = typeOf(object);
      const named = name.safeParse(
        fill(type === "organization" ? organization : object.slice(type.length + 1)),
      ).data;
      return named ? [{ organizationId: fill(organization), relation, type, named }] : [];
    });
  });
}

/** The claims that a rule reads, and of which the provider sent only where to ask: Entra's groups, above 200. */
export function leftOut(rules: Rule[], { all }: Claims): string[] {
  const elsewhere = Object.keys(z.looseObject({}).safeParse(all._claim_names).data ?? {});
  if (all.hasgroups && !elsewhere.includes("groups")) elsewhere.push("groups");
  const read = rules.flatMap(({ role, group, claims = {} }) => [
    ...Object.keys(claims),
    ...(role === undefined ? [] : ["roles"]),
    ...(group === undefined ? [] : ["groups"]),
  ]);
  return elsewhere.filter((one) => !(one in all) && read.some((path) => `${path}.`.startsWith(`${one}.`)));
}
