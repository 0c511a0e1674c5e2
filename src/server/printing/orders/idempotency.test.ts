import { expect, test } from "vitest";
import { numberedPng } from "#test/numbered";
import { testHub } from "#test/hub";

const ONCE = { "idempotency-key": "order-42" };
const REUSED = { status: 409, body: { error_code: "idempotency_key_reused" } };

test("racing repeats get one job, and one label comes out", async () => {
  const { admin } = await testHub();
  const answers = await Promise.all(Array.from({ length: 8 }, () => admin.with(ONCE).print("Basil")));

  const [{ id }, ...others] = await admin.ok("GET", "/api/jobs");
  expect(others).toEqual([]);
  for (const answer of answers) expect(answer).toMatchObject({ status: 202, body: { job_id: id } });
  await admin.until(id, { state: "done" });
  expect(await admin.ok("GET", "/api/printers/virtual/virtual/output")).toHaveLength(1);
});

test("the same key with another body is refused, also in a race", async () => {
  const { admin } = await testHub();
  const answers = await Promise.all(["a", "b"].map((text) => admin.with(ONCE).print(text)));
  expect(answers.sort((a, b) => a.status - b.status)).toMatchObject([{ status: 202 }, REUSED]);
  expect(await admin.with(ONCE).print("c")).toMatchObject(REUSED);
});

test("the order of fields and the place of the key make no difference, but the caller does", async () => {
  const { admin, key } = await testHub();
  const send = async (client, data, more) =>
    (await client.ok("POST", "/api/print", { template_id: "text_two_lines", data, ...more })).job_id;
  const data = { primary_id: "1", title: "2" };
  const first = await send(admin.with(ONCE), data);

  expect(await send(admin, { title: "2", primary_id: "1" }, { idempotency_key: "order-42" })).toBe(first);
  expect(await send((await key("print")).with(ONCE), data)).not.toBe(first);
});

test("an upload is the same request only with the same file", async () => {
  const { admin } = await testHub();
  const upload = async (number) => admin.post("/api/print/image", await numberedPng(number), ONCE);
  const { job_id } = (await upload(1)).body;
  expect(await upload(1)).toMatchObject({ status: 202, body: { job_id } });
  expect(await upload(2)).toMatchObject(REUSED);
});

test("a repeat gets its job after a restart, and after its template is deleted", async () => {
  const first = await testHub();
  const { definition } = await first.admin.ok("GET", "/api/templates/text");
  await first.admin.ok("POST", "/api/templates", { key: "jar", name: "Jar", definition });
  const { job_id } = (await first.admin.with(ONCE).print("Basil", { template_id: "jar" })).body;
  await first.admin.ok("DELETE", "/api/templates/jar");
  await first.stop();

  const admin = (await testHub({ folder: first.folder })).as(first.adminKey).with(ONCE);
  expect(await admin.print("Basil", { template_id: "jar" })).toMatchObject({ status: 202, body: { job_id } });
});

test("a refused request does not use its key up", async () => {
  const { admin } = await testHub();
  expect((await admin.with(ONCE).print("Basil", { media: "29" })).status).toBe(409);
  expect((await admin.with(ONCE).print("Basil")).status).toBe(202);
});
