import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { KEYS, signedIn, whoami } from "#test/callers";
import { tempFolder, clientOf } from "#test/hub";
import { serveHub } from "#test/process";
import { newPlaintext } from "@/server/core/key-format";

test("no key reaches the log, the data folder or a later answer, however it is sent", async () => {
  const folder = tempFolder();
  const served = await serveHub({ DATA_DIR: folder, LOG_LEVEL: "debug" });
  onTestFinished(() => served.stop());
  const anonymous = clientOf((path, init) => fetch(new URL(path, served.url), init));
  const admin = anonymous.with({ "x-api-key": served.key });
  const made = await admin.ok("POST", KEYS, { name: "Shop", kind: "publishable", scopes: ["print"] });
  const rotated = await admin.ok("POST", `${KEYS}/${made.id}/rotate`, { grace_seconds: 600 });
  const keys = [served.key, made.plaintext, rotated.plaintext, newPlaintext()];

  const answers = [];
  for (const key of keys) {
    const careless = anonymous.with({ "user-agent": `script ${key}` });
    answers.push(
      await careless.post(`/api/print?api_key=${key}`, { template_id: "text", data: { text: "Basil" } }),
      await careless.with({ authorization: `Bearer ${key}` }).get("/api/whoami"),
      await careless.post("/api/session", { key }),
      await admin.post("/api/v1/api-keys/verify", { key }),
      await admin.get(`${KEYS}/${key}`),
      await admin.get(`/api/trpc/${key}`),
      await admin.post(KEYS, { name: "Pantry", scopes: [key], [key]: 1 }),
      await admin.post(KEYS, { name: "Pantry", scopes: [key] }),
      await admin.post(KEYS, { name: key, scopes: ["read"] }),
      await admin.patch(`${KEYS}/${made.id}`, { notes: `It is ${key}` }),
      await admin.patch(`${KEYS}/${made.id}`, { metadata: { old: [key] } }),
    );
  }
  expect(await whoami(await signedIn(anonymous, served.key))).toBe(200);
  answers.push(await admin.get(KEYS), await admin.get("/api/admin/audit"), await admin.get("/api/jobs"));
  const files = () => readdirSync(folder).map((name) => readFileSync(join(folder, name), "latin1"));
  const whileRunning = files();
  const { stderr } = await served.stop();

  const places = {
    log: stderr,
    data: [...whileRunning, ...files()].join(),
    answers: JSON.stringify(answers),
  };
  for (const [place, text] of Object.entries(places)) {
    expect(text.includes(made.prefix), `${place} has the prefix`).toBe(true);
    expect(
      keys.filter((key) => text.includes(key.slice(16))),
      place,
    ).toEqual([]);
  }
}, 180_000);

test.for([".gitleaks.toml", ".gitguardian.yaml"])("the labelhub-pat rule in %s finds real keys", (file) => {
  const [, pattern] = /labelhub-pat[^]*?(?:regex = |pattern: )['"]+([^'"]+)/.exec(readFileSync(file, "utf8"));
  const found = (text) => new RegExp(pattern).exec(text)?.[0];
  const edges = ["-", "_"].map((edge) => `lh_pat_${edge.repeat(43)}`);
  for (const key of [...edges, ...Array.from({ length: 100 }, newPlaintext)]) {
    for (const text of [key, `KEY="${key}"`, `?api_key=${key}&printer=office`]) expect(found(text)).toBe(key);
    expect(found(`${key.slice(0, 16)}…`)).toBeUndefined();
  }
});
