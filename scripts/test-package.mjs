import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "./run.mjs";
import { install } from "./steps.mjs";

// Installs the package outside the checkout, and prints with it: from a tarball into a project or as a global
// command, or from the last commit.

const WAYS = { tarball: "from a tarball", global: "as a global command", git: "from a git URL" };
const ways = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(WAYS);
assert(
  ways.every((way) => way in WAYS),
  "Usage: npm run test:package [tarball] [global] [git]",
);

const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(PRINTER_HUB_|npm_(package|lifecycle|config_local_prefix))/.test(name),
  ),
);

const PDF = `%PDF-1.4
1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj
2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj
3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 200 100]/Contents 4 0 R/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>endobj
4 0 obj<</Length 36>>stream
BT /F 30 Tf 20 40 Td (Parcel) Tj ET
endstream endobj
trailer<</Root 1 0 R>>`;

const PROGRAM = `import { createClient } from "label-hub/client";
const hub = createClient({ url: process.env.PRINTER_HUB_URL, key: process.env.PRINTER_HUB_KEY });
console.log((await hub.printers.output.query({ id: "virtual" })).length);`;

/** Where the checkout has compiled SQLite, its install script is offered that binary in the place of a download. */
function offerSqlite(folder) {
  const [from, binary] = [join(root, "node_modules/better-sqlite3"), "build/Release/better_sqlite3.node"];
  if (!existsSync(join(from, binary))) return;
  const { version } = JSON.parse(readFileSync(join(from, "package.json"), "utf8"));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}`;
  execFileSync("tar", ["-czf", join(folder, `${name}.tar.gz`), "-C", from, binary]);
  env.npm_config_better_sqlite3_local_prebuilds = folder;
}

let copy;

/** Packing builds the app anew, which must not disturb a hub or a test that runs from the checkout. */
function copyOfCheckout() {
  const folder = mkdtempSync(join(tmpdir(), "label-hub-source-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  const listed = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  // What is built the same way for a package comes along, and its stamps say whether it is still good.
  const built = ["dist", "src/server/core/database/generated"];
  for (const file of [...execFileSync("git", listed, { cwd: root, encoding: "utf8" }).split("\0"), ...built])
    if (file && existsSync(join(root, file)))
      cpSync(join(root, file), join(folder, file), { recursive: true });
  const [from, to] = [root, folder].map((top) => join(top, "node_modules"));
  // Files come and go in these while tests run.
  const steady = readdirSync(from).filter((name) => !/^\.(cache|vite|experimental)/.test(name));
  mkdirSync(to);
  const copyWith = (flags) => spawnSync("cp", [flags, ...steady, to], { cwd: from }).status === 0;
  // Hard links need one file system.
  assert(copyWith("-al") || copyWith("-a"), "node_modules could not be copied");
  return folder;
}

async function tryOut(way, cwd) {
  const run = (command, args, more) =>
    execFileSync(command, args, {
      cwd,
      env,
      encoding: "utf8",
      stdio: ["ignore", "pipe", "inherit"],
      ...more,
    });
  if (way !== "git")
    run("npm", ["pack", "--loglevel=warn", "--pack-destination", cwd], { cwd: (copy ??= copyOfCheckout()) });
  const source = way === "git" ? `git+${pathToFileURL(root)}` : `./${readdirSync(cwd)[0]}`;
  writeFileSync(join(cwd, "package.json"), "{}");
  const flags = { tarball: [], global: ["--global", "--prefix", cwd], git: ["--allow-git=root"] }[way];
  offerSqlite(cwd);
  run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", ...flags, source]);

  const command = join(cwd, way === "global" ? "bin" : "node_modules/.bin", "label-hub");
  const settings = {
    PRINTER_HUB_PORT: "0",
    PRINTER_HUB_DATA_DIR: join(cwd, "data"),
    PRINTER_HUB_LOG_LEVEL: "warn",
  };
  const hub = spawn(command, ["serve"], {
    cwd: tmpdir(),
    env: { ...env, ...settings },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(hub, "exit");
  try {
    let said = "";
    for await (const chunk of hub.stdout) if (/is at \S+\n/.test((said += chunk))) break;
    const [url, key] = [/is at (\S+)/.exec(said)?.[1], /lh_pat_\S+/.exec(said)?.[0]];
    assert(url && key, "label-hub serve did not start");
    const asCaller = { env: { ...env, PRINTER_HUB_URL: url, PRINTER_HUB_KEY: key } };

    const page = await (await fetch(url)).text();
    assert.equal((await fetch(url + /src="(\/_next[^"]+)"/.exec(page)[1])).status, 200);
    // Each loads other packages, or files that the package carries.
    const headers = { "x-label-hub-key": key };
    const statuses = {
      "/api/gallery?media=62": 200,
      "/openapi.json": 200,
      "/jobs": 200,
      "/manifest.webmanifest": 200,
      "/nowhere": 404,
    };
    for (const [path, status] of Object.entries(statuses))
      assert.equal((await fetch(url + path, { headers })).status, status, path);
    writeFileSync(join(cwd, "parcel.pdf"), PDF);
    writeFileSync(join(cwd, "jars.csv"), "text\nSage\n");
    const { utils, write } = await import("@e965/xlsx");
    const book = utils.book_new(utils.aoa_to_sheet([["text"], ["Thyme"]]));
    writeFileSync(join(cwd, "jars.xlsx"), write(book, { type: "buffer" }));
    const labels = [
      ["Basil 🌿 罗勒"],
      ["-t", "grocy", "-F", "name=Rice", "-F", "grocycode=grcy:p:1"],
      ["-f", "parcel.pdf"],
      ["-t", "text", "-f", "jars.csv"],
      ["-t", "text", "-f", "jars.xlsx"],
    ];
    for (const label of labels) {
      assert.equal(
        JSON.parse(run(command, ["print", ...label, "--timeout", "120", "--json"], asCaller)).confirmed,
        true,
      );
    }
    const project = { ...asCaller, cwd: way === "global" ? join(cwd, "lib") : cwd };
    assert.equal(
      Number(run(process.execPath, ["--input-type=module", "-e", PROGRAM], project)),
      labels.length,
    );
  } finally {
    hub.kill();
  }
  assert.deepEqual(await ended, [0, null]);
  return parseInt(run("du", ["-sm", join(cwd, way === "global" ? "lib" : "node_modules")]));
}

await install();
for (const way of ways) {
  const folder = mkdtempSync(join(tmpdir(), "label-hub-package-"));
  const size = await tryOut(way, folder).finally(() => rmSync(folder, { recursive: true, force: true }));
  console.log(`Installed ${WAYS[way]}, it takes ${size} MB, and serves and prints.`);
}
