import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

const ROOT = Symbol.for("label-hub.package-root");
const shared: typeof globalThis & { [ROOT]?: string } = globalThis;

/** Bundled code cannot tell where it was installed, so the command says it once, for Next's copy too. */
export function setPackageRoot(path: string): void {
  shared[ROOT] = path;
}

/** A file that ships with the package. Outside the command, the package is the working directory. */
export function packageFile(...path: string[]): string {
  return join(/* turbopackIgnore: true */ shared[ROOT] ?? process.cwd(), ...path);
}

/** A file of a dependency, wherever npm put it, or the package carries it. `require.resolve` would be rewritten by the bundler. */
export function dependencyFile(path: string): string {
  for (let folder = packageFile("dist"); ; folder = dirname(folder)) {
    const candidate = join(folder, "node_modules", path);
    if (existsSync(candidate)) return candidate;
    if (folder === dirname(folder)) throw new Error(`${path} is not installed`);
  }
}
