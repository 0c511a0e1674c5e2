import { isDeepStrictEqual } from "node:util";

/** Values for the parameters of conditions, in JSON. */
export type Context = Record<string, unknown>;

export interface Condition {
  name: string;
  context?: Context;
}

/** An object is `type:id`. A user is an object, a userset `type:id#relation` or a wildcard `type:*`. */
export interface Tuple {
  user: string;
  relation: string;
  object: string;
  /** The tuple counts only where this holds. It is no part of what identifies the tuple. */
  condition?: Condition;
}

/** Answers with the tuples that match one entry of every list. */
export interface TupleReader {
  onObjects(
    query: {
      objects: string[];
      relations: string[];
      /** The reader may stop once it has found this many. */
      enough?: number;
    } & ({ users: string[] } | { kinds: string[] }),
  ): Promise<Tuple[]>;
  ofUsers(query: { users: string[]; relations: string[]; type: string }): Promise<Tuple[]>;
}

const NAME = String.raw`[^:#@\s\p{Cc}\p{Cs}]`;
const ID = String.raw`[^:#\s\p{Cc}\p{Cs}]+`;

export const TYPE_NAME = new RegExp(`^${NAME}{1,254}$`, "u");
export const RELATION_NAME = new RegExp(`^${NAME}{1,50}$`, "u");
const OBJECT = new RegExp(`^(?=.{3,256}$)${NAME}+:(?!\\*$)${ID}$`, "u");
const USER = new RegExp(`^${NAME}+:(?!\\*#)${ID}(#${NAME}{1,50})?$`, "u");

export function isObject(text: string): boolean {
  return OBJECT.test(text);
}

export function isUser(text: string): boolean {
  return Buffer.byteLength(text) <= 512 && USER.test(text);
}

export function typeOf(user: string): string {
  return user.slice(0, user.indexOf(":"));
}

export function splitUser(user: string): { object: string; relation: string | undefined } {
  const [object = "", relation] = user.split("#");
  return { object, relation };
}

/** A user as a model names it in brackets: `user`, `user:*` or `group#member`. */
export function kindOf(user: string): string {
  const { object, relation } = splitUser(user);
  if (relation) return `${typeOf(object)}#${relation}`;
  return user.endsWith(":*") ? user : typeOf(user);
}

/** The user, and the wildcard that covers it. No wildcard covers a userset. */
export function namesFor(user: string): string[] {
  return kindOf(user) === typeOf(user) ? [user, `${typeOf(user)}:*`] : [user];
}

export function keyOf({ user, relation, object }: Omit<Tuple, "condition">): Omit<Tuple, "condition"> {
  return { user, relation, object };
}

export function sameCondition({ condition: a }: Tuple, { condition: b }: Tuple): boolean {
  return a?.name === b?.name && isDeepStrictEqual(a?.context ?? {}, b?.context ?? {});
}

export function textOf({ user, relation, object }: Tuple): string {
  return `${object}#${relation}@${user}`;
}
