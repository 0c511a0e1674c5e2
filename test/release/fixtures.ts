import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

const FOLDER = "test/fixtures";

export const releases = () => readdirSync(FOLDER).filter((name) => name.startsWith("release-"));

export function readRelease(release) {
  const read = (file) => JSON.parse(readFileSync(join(FOLDER, release, file), "utf8"));
  const files = readdirSync(join(FOLDER, release));
  return Object.fromEntries(files.map((file) => [basename(file, ".json"), read(file)]));
}

/** One line for each route, schema, procedure, command or setting. */
function lines(value, depth) {
  if (!depth || value.constructor !== Object) return JSON.stringify(value);
  const entries = Object.entries(value).map(
    ([key, one]) => `${JSON.stringify(key)}:${lines(one, key === "components" ? depth : depth - 1)}`,
  );
  return `{\n${entries.join(",\n")}\n}`;
}

/** Refuses a release that is already recorded. */
export function recordRelease(release, surface) {
  // The OpenAPI document already holds the schemas of those with a route.
  const procedures = Object.fromEntries(
    Object.entries(surface.procedures).map(([name, { rest, ...one }]) => [
      name,
      rest ? { kind: one.kind } : one,
    ]),
  );
  mkdirSync(join(FOLDER, release));
  for (const [part, value] of Object.entries({ ...surface, procedures }))
    writeFileSync(join(FOLDER, release, `${part}.json`), `${lines(value, part === "openapi" ? 2 : 1)}\n`);
}
