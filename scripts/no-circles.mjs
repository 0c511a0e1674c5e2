import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import ts from "typescript";

const SOURCE = join(import.meta.dirname, "../src");
/** Folders whose entries, its rooms, may form no circle either. */
const WITH_ROOMS = /^(server\/(?:api|printing|identity|core)|label)\/[^/]+/;

const nameOf = (path) => relative(SOURCE, path).replaceAll(sep, "/");
const roomOf = (file) => WITH_ROOMS.exec(file)?.[0] ?? file;

function resolve(from, specifier) {
  if (!/^(\.|@\/)/.test(specifier) || specifier.includes("generated/")) return undefined;
  const path = specifier.startsWith("@/")
    ? join(SOURCE, specifier.slice(2))
    : join(SOURCE, dirname(from), specifier);
  const found = [".ts", ".tsx", "/index.ts"].map((ending) => path + ending).find(existsSync);
  return found && nameOf(found);
}

let imports;
/** Every import of the source as [from, to], those of types and the dynamic ones too. */
function allImports() {
  return (imports ??= readdirSync(SOURCE, { recursive: true })
    .map((file) => file.replaceAll(sep, "/"))
    .filter((file) => /(?<!\.test)\.tsx?$/.test(file) && !file.includes("generated/"))
    .flatMap((file) =>
      ts
        .preProcessFile(readFileSync(join(SOURCE, file), "utf8"))
        .importedFiles.flatMap(({ fileName }) => resolve(file, fileName) ?? [])
        .map((target) => [file, target]),
    ));
}

const graphs = new Map();
/** The shortest way by imports from `start` to `goal`, with files grouped by `group`. */
function wayBetween(start, goal, group) {
  if (!graphs.has(group)) {
    const graph = new Map();
    for (const [from, to] of allImports())
      graph.set(group(from), (graph.get(group(from)) ?? new Set()).add(group(to)));
    graphs.set(group, graph);
  }
  const ways = new Map([[start, [start]]]);
  for (const [at, way] of ways) {
    for (const next of graphs.get(group).get(at) ?? []) if (!ways.has(next)) ways.set(next, [...way, next]);
  }
  return ways.get(goal);
}

/** An ESLint rule. Those on npm pass over imports of types, and know no rooms. */
export const noCircles = {
  create(context) {
    const file = nameOf(context.filename);
    return {
      "ImportDeclaration, ImportExpression, ExportNamedDeclaration[source]"(node) {
        const target = resolve(file, String(node.source.value));
        for (const group of target ? [String, roomOf] : []) {
          const way = group(target) !== group(file) && wayBetween(group(target), group(file), group);
          if (way)
            return context.report({ node, message: `A circle: ${[group(file), ...way].join(" -> ")}` });
        }
      },
    };
  },
};
