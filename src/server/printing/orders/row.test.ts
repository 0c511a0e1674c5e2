import { expect, test } from "vitest";
import { testHub } from "#test/hub";

const definition = { schema_version: 1, layout: "flow", lines: [{ text: "{{a.b.0.c}}" }] };

async function setUp() {
  const t = await testHub();
  await t.admin.ok("POST", "/api/templates", { key: "jar", name: "Jar", definition });
  return t;
}

test("a path is filled from a record or from one key, which goes first, in prints and drafts", async () => {
  const { admin, hub } = await setUp();
  const a = { b: [{ c: "Basil" }], unused: "Sage" };
  for (const [data, title] of [
    [{ a }, "Basil"],
    [{ "a.b.0.c": "Mint" }, "Mint"],
    [{ a, "a.b.0.c": "Mint" }, "Mint"],
  ]) {
    const jobs = [
      await admin.ok("POST", "/api/print", { template_id: "jar", data }),
      await admin.ok("POST", "/api/print/draft", { definition, data }),
    ];
    for (const { job_id } of jobs) await admin.until(job_id, { state: "done", title });
    expect((await admin.ok("POST", "/api/render/draft", { definition, data })).fields[0].sample).toBe(title);
  }
  expect(JSON.stringify(await hub.db.jobContent.findMany())).not.toContain("Sage");
});

test("a record where text belongs, or a value in it that is too long, is a 422 that names the field", async () => {
  const { admin } = await setUp();
  for (const data of [{ "a.b.0.c": { d: 1 } }, { a: { b: [{ c: "x".repeat(4001) }] } }]) {
    const { body } = await admin.post("/api/print", { template_id: "jar", data });
    expect([body.status, body.error_detail.field]).toEqual([422, "data.a.b.0.c"]);
  }
});
