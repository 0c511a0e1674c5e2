import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { totalmem } from "node:os";
import { dirname, join } from "node:path";
import { root, run, runTool, start } from "./run.mjs";

function filesIn(path) {
  const full = join(root, path);
  if (!statSync(full).isDirectory()) return [path];
  return readdirSync(full)
    .sort()
    .flatMap((name) => (name === "generated" || name.endsWith(".test.ts") ? [] : filesIn(join(path, name))));
}

/** Does the work unless its stamp shows that it was done for these very inputs. */
async function step({ title, inputs, stamp, variant = "" }, work) {
  const hash = createHash("sha256").update(
    `${process.versions.modules} ${process.platform} ${process.arch} ${variant}`,
  );
  for (const file of inputs.flatMap(filesIn)) hash.update(file).update(readFileSync(join(root, file)));
  const digest = hash.digest("hex");
  const stampFile = join(root, stamp);
  if (existsSync(stampFile) && readFileSync(stampFile, "utf8") === digest) return;

  console.error(`${title}…`);
  rmSync(stampFile, { force: true });
  await work();
  mkdirSync(dirname(stampFile), { recursive: true });
  writeFileSync(stampFile, digest);
}

const NPM_FLAGS = ["--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
const INSTALLED = { inputs: ["package-lock.json"] };

/** What building and running need. The tests' tools are a workspace of their own. */
export function install(work = () => run("npm", ["ci", "--workspaces=false", ...NPM_FLAGS])) {
  return step(
    { ...INSTALLED, title: "Installing dependencies", stamp: "node_modules/.label-hub-stamp" },
    work,
  );
}

export async function installTestTools() {
  let hasAll = false;
  await install(() => {
    run("npm", ["ci", ...NPM_FLAGS]);
    hasAll = true;
  });
  await step(
    { ...INSTALLED, title: "Installing the tests' tools", stamp: "node_modules/.label-hub-tests" },
    () => hasAll || run("npm", ["install", "--no-save", ...NPM_FLAGS]),
  );
}

/** Only a Node too old for SQLite's shipped binaries needs it: see src/server/core/database/sqlite.ts. */
export async function compileSqlite() {
  const binary = join(root, "node_modules/better-sqlite3/build/Release/better_sqlite3.node");
  if (Number(process.versions.napi) >= 10 || existsSync(binary)) return;
  console.error("Compiling SQLite, which can take minutes. Node 22 and later need no compiler…");
  // The package's own -O3 takes four times as long to compile, and makes SQLite a sixth faster.
  const flags = ["CFLAGS", "CXXFLAGS"].map((name) => [name, `-O1 ${process.env[name] ?? ""}`]);
  // Without it the hub still runs on PostgreSQL, and else says what is missing.
  await start("npm", ["rebuild", "better-sqlite3", "--loglevel=error"], Object.fromEntries(flags));
}

/** PostgreSQL's schema is the one schema with another provider. */
export function schemaFor(dialect) {
  const schema = readFileSync(join(root, "prisma/schema.prisma"), "utf8");
  if (dialect === "sqlite") return schema;
  return schema
    .replace('provider = "sqlite"', `provider = "${dialect}"`)
    .replace(/output += ".*"/, 'output = "postgresql"');
}

/** The parser of `.fga` files would stay in the hub's memory, so the hub gets its own model as JSON. */
function generateModel() {
  const folder = "src/server/identity/relations";
  const inputs = [`${folder}/model.fga`, "package-lock.json"];
  return step({ title: "Reading the model", inputs, stamp: `${folder}/generated/.stamp` }, async () => {
    const { transformer } = await import("@openfga/syntax-transformer");
    const source = readFileSync(join(root, inputs[0]), "utf8");
    const sourceHash = createHash("sha256").update(source).digest("hex");
    const model = { sourceHash, definition: transformer.transformDSLToJSONObject(source) };
    mkdirSync(join(root, folder, "generated"), { recursive: true });
    writeFileSync(join(root, folder, "generated/model.json"), JSON.stringify(model));
  });
}

export async function generate() {
  await generateModel();
  const inputs = ["prisma/schema.prisma", "package-lock.json", "scripts/steps.mjs"];
  const folder = "src/server/core/database/generated";
  // Prisma would download a schema engine that this command never runs. Any executable stands in for it.
  const env = { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1" };
  const prisma = (...args) => runTool("prisma/build/index.js", ["generate", "--no-hints", ...args], env);
  return step({ title: "Generating the database clients", inputs, stamp: `${folder}/.stamp` }, () => {
    rmSync(join(root, folder), { recursive: true, force: true });
    prisma();
    writeFileSync(join(root, folder, "postgresql.prisma"), schemaFor("postgresql"));
    prisma("--schema", `${folder}/postgresql.prisma`);
  });
}

/**
 * Prisma ships its query compiler as a module that holds it in Base64, and Node would keep both that source and the
 * string: 9 MB. Here it is a file, which `Buffer.from` reads through `valueOf` and then lets go.
 */
const compilerAsFile = {
  name: "compiler-as-file",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /\.wasm-base64\.mjs$/ }, ({ path }) => ({ path, namespace: "compiler" }));
    onResolve({ filter: /\.wasm$/, namespace: "compiler" }, ({ path }) => ({ path, namespace: "bytes" }));
    onLoad({ filter: /^/, namespace: "compiler" }, ({ path }) => ({
      contents: `import { readFileSync } from "node:fs";
        import file from ${JSON.stringify(path.replace("-base64.mjs", ""))};
        export const wasm = { valueOf: () => readFileSync(new URL(file, import.meta.url)) };`,
    }));
    onLoad({ filter: /^/, namespace: "bytes" }, async ({ path }) => ({
      contents: Buffer.from((await import(`${path}-base64.mjs`)).wasm, "base64"),
      loader: "file",
    }));
  },
};

/**
 * Prisma keeps its schema as objects with a few large numbers for keys, for which V8 reserves whole arrays: 8 MB.
 * Parsed from JSON, the same objects are stored as dictionaries.
 */
const compactSchema = {
  name: "compact-schema",
  setup({ onLoad }) {
    onLoad({ filter: /runtime[\\/]client\.mjs$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(
        /\.push\(\{edges:(\w+)\}\)/g,
        ".push({edges:JSON.parse(JSON.stringify($1))})",
      ),
    }));
  },
};

export const commandBundle = {
  absWorkingDir: root,
  entryPoints: { "label-hub": "src/cli/main.ts", decoder: "src/label/files/decoder/main.ts" },
  outdir: "dist",
  bundle: true,
  splitting: true,
  platform: "node",
  format: "esm",
  target: "node20",
  packages: "external",
  plugins: [compilerAsFile, compactSchema],
  alias: {
    "@prisma/client/runtime/client": "./node_modules/@prisma/client/runtime/client.mjs",
    "@prisma/client-runtime-utils": "./node_modules/@prisma/client-runtime-utils/dist/index.mjs",
    // The adapter is bundled, so that it too gets the release of SQLite that works on this Node.
    "@prisma/adapter-better-sqlite3": "./node_modules/@prisma/adapter-better-sqlite3/dist/index.mjs",
    "better-sqlite3": "./src/server/core/database/sqlite.ts",
    // The marker throws outside Next. The command is a server, so there it has nothing to guard.
    "server-only": "./node_modules/server-only/empty.js",
    "#postgres-client": "./src/server/core/database/generated/postgresql/client.ts",
  },
};

const SOURCES = [
  "src",
  "prisma",
  "package-lock.json",
  "package.json",
  "next.config.mjs",
  "scripts/steps.mjs",
];

export function buildCommand() {
  return step({ title: "Building the command", inputs: SOURCES, stamp: "dist/.stamp" }, async () => {
    rmSync(join(root, "dist"), { recursive: true, force: true });
    const esbuild = await import("esbuild");
    await esbuild.build(commandBundle);
    await esbuild.build({
      ...commandBundle,
      entryPoints: { "client/index": "src/client/index.ts" },
      platform: "neutral",
    });
  });
}

/**
 * Turbopack takes a third of the time and twice the memory. Its output holds symlinks, which do not survive `npm pack`.
 */
export async function build({ toPack = false } = {}) {
  await buildCommand();
  const isSmall = Math.min(totalmem(), process.constrainedMemory() || Infinity) < 3 * 2 ** 30;
  const variant = toPack || isSmall ? "--webpack" : "--turbopack";
  const heap = isSmall && { NODE_OPTIONS: `--max-old-space-size=512 ${process.env.NODE_OPTIONS ?? ""}` };
  await step({ title: "Building the app", inputs: SOURCES, stamp: ".next/.stamp", variant }, () =>
    runTool("next/dist/bin/next", ["build", variant], { NODE_ENV: "production", ...heap }),
  );
}

/** Only a package and the tests need them, and they take a Raspberry Pi minutes. */
export function clientTypes() {
  const inputs = ["src", "package-lock.json", "scripts/client-types.mjs"];
  return step({ title: "Writing the client's types", inputs, stamp: "dist/client/.stamp" }, async () =>
    (await import("./client-types.mjs")).writeClientTypes(),
  );
}

export async function setUp() {
  await install();
  await compileSqlite();
  await generate();
  await build();
}
