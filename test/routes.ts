import { unescape } from "node:querystring";

const files = import.meta.glob(["../src/app/**/route.ts", "../src/app/.well-known/**/route.ts"], {
  exhaustive: true,
});

const rank = ({ path }) => (path.includes("[...") ? 1000 - path.indexOf("[") : path.split("[").length);

/** Every route file, in the order in which Next would try them. */
export const ROUTE_FILES = Object.entries(files)
  .map(([file, load]) => {
    const path = file.slice("../src/app".length, -"/route.ts".length);
    const source = path.replace(/\[\.\.\.(\w+)\]/g, "(?<$1>.+)").replace(/\[(\w+)\]/g, "(?<$1>[^/]+)");
    // Each import asks Vitest's main process, also of a module that is loaded.
    let loaded;
    return { path, load: () => (loaded ??= load()), pattern: new RegExp(`^${source}$`) };
  })
  .sort((a, b) => rank(a) - rank(b));

const decoded = (parts = {}) =>
  Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, unescape(text)]));

export async function findRoute(pathname) {
  const route = ROUTE_FILES.find(({ pattern }) => pattern.test(pathname));
  return { handlers: await route?.load(), params: decoded(route?.pattern.exec(pathname).groups) };
}
