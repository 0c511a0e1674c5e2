import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { root, run, runTool } from "./run.mjs";

function filesIn(path) {
  const full = join(root, path);
  if (!statSync(full).isDirectory()) return [path];
  return readdirSync(full)
    .sort()
    .flatMap((name) => (name === "generated" || name.endsWith(".test.ts") ? [] : filesIn(join(path, name))));
}

/** Does the work unless its stamp shows that it was done for these very inputs. */
async function step({ title, inputs, stamp }, work) {
  const hash = createHash("sha256").update(`${process.versions.modules} ${process.platform} ${process.arch}`);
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

function npmCi() {
  // Only a Node too old for SQLite's shipped binaries needs an install script: see src/server/core/database/sqlite.ts.
  const scripts = Number(process.versions.napi) >= 10 ? ["--ignore-scripts"] : [];
  run("npm", ["ci", "--include=dev", "--no-audit", "--no-fund", ...scripts], { LABEL_HUB_SKIP_PREPARE: "1" });
}

export function install(work = npmCi) {
  const title = "Installing dependencies, which can take some minutes";
  return step({ title, inputs: ["package-lock.json"], stamp: "node_modules/.label-hub-stamp" }, work);
}

/** PostgreSQL's schema is the one schema with another provider. */
export function schemaFor(dialect) {
  const schema = readFileSync(join(root, "prisma/schema.prisma"), "utf8");
  if (dialect === "sqlite") return schema;
  return schema
    .replace('provider = "sqlite"', `provider = "${dialect}"`)
    .replace(/output += ".*"/, 'output = "postgresql"');
}

export function generate() {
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
  alias: {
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

export async function build() {
  await buildCommand();
  await step({ title: "Building the app", inputs: SOURCES, stamp: ".next/.stamp" }, () =>
    // Turbopack's output holds symlinks, which do not survive `npm pack`.
    runTool("next/dist/bin/next", ["build", "--webpack"], { NODE_ENV: "production" }),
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
  await generate();
  await build();
}
