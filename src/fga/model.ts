import { contextProblem } from "./conditions/judge";
import type { ConditionDefinition, Definition, Rewrite } from "./definition";
import { type FgaCode, FgaError } from "./fga-error";
import { distinct } from "./lists";
import { isObject, isUser, kindOf, splitUser, textOf, type Tuple, typeOf } from "./tuple";

export interface Relation {
  rewrite: Rewrite;
  /** The kinds of user that a tuple may name. */
  kinds: string[];
  /** Those kinds, each with the condition that its tuple has to carry: `user`, `user with in_office`. */
  forms: string[];
}

function formOf(kind: string, condition?: string): string {
  return condition ? `${kind} with ${condition}` : kind;
}

/** A valid definition, ready for look-ups. */
export class Model {
  readonly types = new Map<string, Map<string, Relation>>();
  readonly conditions: Map<string, ConditionDefinition>;

  constructor({ type_definitions, conditions }: Definition) {
    this.conditions = new Map(Object.entries(conditions ?? {}));
    for (const { type, relations, metadata } of type_definitions) {
      const related = new Map(Object.entries(metadata?.relations ?? {}));
      const entries = Object.entries(relations ?? {}).map(([name, rewrite]): [string, Relation] => {
        const users = related.get(name)?.directly_related_user_types ?? [];
        const kinds = users.map((user) =>
          user.wildcard ? `${user.type}:*` : user.relation ? `${user.type}#${user.relation}` : user.type,
        );
        const forms = kinds.map((kind, index) => formOf(kind, users[index]?.condition));
        return [name, { rewrite, kinds: distinct(kinds), forms }];
      });
      this.types.set(type, new Map(entries));
    }
  }

  /** Without a `code`, the error says which of the two is missing. */
  relation(type: string, name: string, code?: FgaCode): Relation {
    const relation = this.type(type, code).get(name);
    if (relation) return relation;
    throw new FgaError(code ?? "relation_not_found", `The type ${type} has no relation ${name}.`);
  }

  type(name: string, code?: FgaCode): Map<string, Relation> {
    const relations = this.types.get(name);
    if (relations) return relations;
    throw new FgaError(code ?? "type_not_found", `The model has no type ${name}.`);
  }

  admits(type: string, relation: string, kind: string): boolean {
    return this.types.get(type)?.get(relation)?.kinds.includes(kind) ?? false;
  }

  /** Tuples outlive models. One that this model would not let be written counts for nothing. */
  counts(tuple: Tuple): boolean {
    return this.#problemWith(tuple) === undefined;
  }

  #problemWith({ user, relation, object, condition }: Tuple): string | undefined {
    const forms = this.types.get(typeOf(object))?.get(relation)?.forms ?? [];
    if (!forms.includes(formOf(kindOf(user), condition?.name)))
      return `${typeOf(object)}#${relation} takes ${forms.length > 0 ? `only [${forms.join(", ")}]` : "no tuples"}`;
    if (!condition) return undefined;
    const definition = this.conditions.get(condition.name);
    return definition
      ? contextProblem(definition, condition.context)
      : "the model does not have its condition";
  }

  /** The types that `wanted from tupleset` leads to. */
  parents(type: string, tupleset: string, wanted: string): string[] {
    return this.relation(type, tupleset).kinds.filter((kind) => this.types.get(kind)?.has(wanted));
  }

  requireUser(user: string, code: FgaCode = "validation_error"): void {
    if (!isUser(user)) throw new FgaError(code, "A user is type:id, type:id#relation or type:*.");
    const { relation } = splitUser(user);
    if (relation) this.relation(typeOf(user), relation, code);
    else this.type(typeOf(user), code);
  }

  requireObject(object: string, relation: string, code?: FgaCode): Relation {
    if (!isObject(object)) {
      throw new FgaError(code ?? "validation_error", "An object is type:id, in at most 256 characters.");
    }
    return this.relation(typeOf(object), relation, code);
  }

  /** Refuses a tuple that may not be written. */
  requireTuple(tuple: Tuple, code: FgaCode): void {
    const { user, relation, object } = tuple;
    this.requireObject(object, relation, code);
    this.requireUser(user, code);
    const problem = this.#problemWith(tuple);
    if (problem) throw new FgaError(code, `${textOf(tuple)} is not allowed: ${problem}.`);
    if (user === `${object}#${relation}`) {
      throw new FgaError(code, `${textOf(tuple)} is always true, so it cannot be written.`);
    }
  }
}
