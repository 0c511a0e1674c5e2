import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";

/** Captures and tables from other projects. They are not ours to ship, so tests skip without them. */
const folder = resolve(process.env.REFERENCE_DATA || "../shared");

export const hasReference = existsSync(join(folder, "brother"));
export const referenceFile = (path) => readFileSync(join(folder, path));
export const referenceJson = (path) =>
  hasReference ? JSON.parse(referenceFile(path).toString()) : undefined;
