import type { Definition, Rewrite } from "./definition";
import { type FgaCode, FgaError } from "./fga-error";
import { isObject, isUser, kindOf, splitUser, textOf, type Tuple, typeOf } from "./tuple";

export interface Relation {
  rewrite: Rewrite;
  /** The kinds of user that a tuple may name. */
  kinds: string[];
}

/** A valid definition, ready for look-ups. */
export class Model {
  readonly types = new Map<string, Map<string, Relation>>();

  constructor({ type_definitions }: Definition) {
    for (const { type, relations, metadata } of type_definitions) {
      const related = new Map(Object.entries(metadata?.relations ?? {}));
      const entries = Object.entries(relations ?? {}).map(([name, rewrite]): [string, Relation] => {
        const kinds = (related.get(name)?.directly_related_user_types ?? []).map((user) =>
          user.wildcard ? `${user.type}:*` : user.relation ? `${user.type}#${user.relation}` : user.type,
        );
        return [name, { rewrite, kinds }];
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
    const { kinds } = this.requireObject(object, relation, code);
    this.requireUser(user, code);
    if (!kinds.includes(kindOf(user))) {
      const takes = kinds.length > 0 ? `only [${kinds.join(", ")}]` : "no tuples";
      throw new FgaError(
        code,
        `${textOf(tuple)} is not allowed: ${typeOf(object)}#${relation} takes ${takes}.`,
      );
    }
    if (user === `${object}#${relation}`) {
      throw new FgaError(code, `${textOf(tuple)} is always true, so it cannot be written.`);
    }
  }
}
