import "server-only";
import { closeSync, constants, openSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { basename } from "node:path";

/** What Linux says in `/sys` and `/dev`. Elsewhere, and for a path that is not there, the answer is empty. */
export interface Kernel {
  text(path: string): string;
  /** The last part of what a link leads to. */
  link(path: string): string;
  list(path: string): string[];
  /** Whether a program has this `usblp` node open. It takes one at a time. */
  isInUse(node: string): boolean;
}

function orElse<Value>(empty: Value, read: () => Value): Value {
  try {
    return read();
  } catch {
    return empty;
  }
}

export const systemKernel: Kernel = {
  text: (path) => orElse("", () => readFileSync(path, "utf8")),
  link: (path) => orElse("", () => basename(readlinkSync(path))),
  list: (path) => orElse([], () => readdirSync(path)),
  isInUse(node) {
    try {
      closeSync(openSync(node, constants.O_RDWR | constants.O_NONBLOCK));
      return false;
    } catch (error) {
      return error instanceof Error && "code" in error && error.code === "EBUSY";
    }
  },
};
