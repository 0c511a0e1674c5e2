import { fieldsOf } from "./fields";
import type { TemplateDefinition } from "./template";

/** The fields whose values only a job's sender and admins may see. One counts even if it is not printed. */
export function secretsOf(definition: TemplateDefinition): string[] {
  const fields = [...definition.fields, ...fieldsOf(definition)];
  return [...new Set(fields.filter(({ secret }) => secret).map(({ name }) => name))];
}

export function withSecretsMasked(definition: TemplateDefinition): TemplateDefinition {
  const secrets = secretsOf(definition);
  const fields = definition.fields.map((one) =>
    one.default && secrets.includes(one.name) ? { ...one, default: "********" } : one,
  );
  return { ...definition, fields };
}
