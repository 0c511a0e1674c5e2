import { exec } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { RECIPES } from "@/console/connect/recipes";
import { lbx, lbxText } from "./designs";
import { tempFolder, testHub } from "./hub";
import { INVENTORIES } from "./inventories";
import { rig } from "./rig";
import { listening, standIn } from "./stand-ins";

const HUB = "http://127.0.0.1:8090";
const PAGES = [
  "README.md",
  ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];
const read = (page) => readFileSync(page, "utf8");
const blocksOf = (page, language) =>
  [...read(page).matchAll(new RegExp("```" + language + "\n([^]*?)```", "g"))].map(([, block]) => block);
const callsOf = (page) =>
  blocksOf(page, "sh").flatMap((block) => block.match(/^(curl|wget) (?:'[^']*'|\\\n|.)*/gm) ?? []);

/** A hub, and a folder with the files that the docs name. */
async function reader() {
  const t = await testHub();
  const [url, cwd] = [await listening(t), tempFolder()];
  await t.addPrinter("office", { is_default: true });
  await t.admin.ok("PUT", "/api/admin/integrations/spoolman", {
    url: (await standIn(INVENTORIES.spoolman)).url,
  });
  const group = await t.admin.ok("POST", "/api/admin/groups", { name: "Workshop" });
  writeFileSync(
    join(cwd, "label.png"),
    await t.admin.ok("POST", "/api/render/preview", { template_id: "text", data: { text: "Box" } }),
  );
  writeFileSync(join(cwd, "shelf.lbx"), lbx(lbxText("Screws")));
  const env = { PATH: process.env.PATH, KEY: t.adminKey, ADMIN_KEY: t.adminKey, GROUP_ID: group.id };
  const [printer, receiver] = [rig("snmp"), await standIn(() => [200])];
  const { host, port, snmp } = printer.connection;

  /** Whatever the line would have curl or the hub connect to becomes a server of this test's. */
  async function run(line) {
    const hosts = line.match(/(?<=^(?:curl|wget) [^']*)https?:\/\/[^/]+/g);
    expect(new Set(hosts), line).toEqual(new Set([HUB]));
    const own = line
      .replace(HUB, url)
      .replace(/"(host|url)": *"[^"]*"/g, (_, name) =>
        JSON.stringify(name === "url" ? { url: receiver.url } : { host, port, snmp }).slice(1, -1),
      )
      .replace('"slug": "office"', '"slug": "another"')
      .replace(/^curl/, "curl --fail-with-body -sS");
    return (await promisify(exec)(own, { cwd, env })).stdout;
  }
  return { ...t, run };
}

test.for(PAGES.filter((page) => callsOf(page).length > 0))(
  "the curl and wget lines of %s work",
  async (page) => {
    const { run } = await reader();
    for (const line of callsOf(page)) expect(await run(line), line).not.toContain('"success":false');
  },
);

test("Homebox's command prints, and is the one that the Connect page shows", async () => {
  const { run, admin } = await reader();
  const line = callsOf("docs/integrations.md").find((one) => one.startsWith("wget"));
  const [shown] = Object.values(
    RECIPES.find(({ name }) => name === "Homebox").steps({ hub: HUB, key: "$KEY", printer: "office" }),
  );
  expect(shown).toBe(`HBOX_LABEL_MAKER_PRINT_COMMAND=${line.replace("label.png", "{{.FileName}}")}`);
  await run(line);
  await admin.until((await admin.ok("GET", "/api/jobs"))[0].id, { state: "done", printer_name: "office" });
});

test("Home Assistant's command prints any text, and is the one that the Connect page shows", async () => {
  const { anonymous, admin, adminKey } = await reader();
  const [yaml] = blocksOf("docs/integrations.md", "yaml");
  const shown = RECIPES.find(({ name }) => name === "Home Assistant").steps({
    hub: HUB,
    key: "",
    printer: "office",
  });
  expect(shown["In configuration.yaml"]).toBe(yaml.trim());

  const { url, method, content_type, headers, payload } = parse(yaml, {
    customTags: [{ tag: "!secret", resolve: () => adminKey }],
  }).rest_command.print_label;
  const text = 'Say "hi"\nto \\ all';
  const body = payload.replace("{{ text | tojson }}", () => JSON.stringify(text));
  const { job_id } = await anonymous.ok(method.toUpperCase(), new URL(url).pathname, body, {
    ...headers,
    "content-type": content_type,
  });
  await admin.until(job_id, { state: "done", title: text.replace("\n", " ") });
});

test("every link in the docs leads to a file or a heading, and the README to every page", () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const linksOf = (page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)/g)].map(([, path, anchor]) => ({
      file: path ? join(dirname(page), path) : page,
      anchor,
    }));
  const leads = ({ file, anchor }) => existsSync(file) && (!anchor || anchorsOf(file).includes(anchor));
  expect(PAGES.flatMap(linksOf).filter((link) => !leads(link))).toEqual([]);
  expect(linksOf("README.md").map(({ file }) => file)).toEqual(expect.arrayContaining(PAGES.slice(1)));
});
