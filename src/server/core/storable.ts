import { invalid } from "./errors";

const MAX_DEPTH = 20;

/** JSON can spell what no database stores: the NUL character, and half of a surrogate pair. */
export function checkStorable(value: unknown, path: string[] = []): void {
  const field = (): string => path.join(".").toWellFormed().slice(0, 200) || "body";
  if (typeof value === "string" && (value.includes("\0") || !value.isWellFormed())) {
    throw invalid(field(), "holds a character that is not text");
  }
  if (typeof value !== "object" || !value) return;
  if (path.length > MAX_DEPTH) throw invalid(field(), "is nested too deeply");
  for (const [name, inner] of Object.entries(value)) {
    checkStorable(name, path);
    checkStorable(inner, [...path, name]);
  }
}
