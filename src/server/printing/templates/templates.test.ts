import { expect, test } from "vitest";
import { desk } from "#test/desk";
import { testHub } from "#test/hub";

const coded = (value) => ({ schema_version: 1, layout: "flow", code: { symbology: "qr", value } });
const JAR = { key: "jar", name: "Jar", definition: coded("old {{text}}") };

test("a template is made, found by id or key, changed and deleted", async () => {
  const { admin } = await testHub();
  const { status, body: made } = await admin.post("/api/templates", JAR);
  expect([status, made]).toMatchObject([201, { source: "user", fields: [{ name: "text" }] }]);
  expect((await admin.ok("GET", "/api/templates"))[0]).toEqual(made);
  expect(await admin.ok("GET", `/api/templates/${made.id}`)).toEqual(made);

  const changed = await admin.ok("PATCH", "/api/templates/jar", { key: "tin", media: "29" });
  expect(changed).toMatchObject({ key: "tin", name: "Jar", definition: made.definition });
  expect((await admin.print("a", { template_id: "tin" })).body.error_code).toBe("tape_mismatch");
  expect((await admin.delete("/api/templates/tin")).status).toBe(204);
  expect((await admin.print("a", { template_id: "tin" })).body.error_code).toBe("template_not_found");
});

test("of two people who edit the same version, the second is told and overwrites nothing", async () => {
  const { admin } = await testHub();
  const { updated_at: if_updated_at } = await admin.ok("POST", "/api/templates", JAR);
  const answers = await Promise.all(
    ["Tin", "Pot"].map((name) => admin.patch("/api/templates/jar", { name, if_updated_at })),
  );
  const [saved, refused] = answers.toSorted((a, b) => a.status - b.status);
  expect([saved.status, refused.body.error_code]).toEqual([200, "changed_meanwhile"]);
  expect(await admin.ok("GET", "/api/templates/jar")).toEqual(saved.body);
});

test("a taken key is refused, and a built-in template cannot be changed", async () => {
  const { admin } = await testHub();
  await admin.ok("POST", "/api/templates", JAR);
  for (const key of ["jar", "qr_only"])
    expect((await admin.post("/api/templates", { ...JAR, key })).body.error_code).toBe("already_exists");
  expect((await admin.patch("/api/templates/text", { name: "Mine" })).status).toBe(409);
  expect((await admin.delete("/api/templates/text")).status).toBe(409);
});

test("a job prints its template as it was when the job was accepted", async () => {
  const { admin, out } = await desk("usb");
  await admin.ok("POST", "/api/templates", JAR);
  await admin.ok("POST", "/api/printers/desk/pause");
  await admin.print("a", { template_id: "jar" });
  await admin.ok("PATCH", "/api/templates/jar", { definition: coded("new {{text}}") });
  const { job_id } = (await admin.print("b", { template_id: "jar" })).body;
  await admin.ok("DELETE", "/api/templates/jar");
  await admin.ok("POST", "/api/printers/desk/resume");

  await admin.until(job_id, { state: "done" });
  expect(await out()).toEqual(["old a", "new b"]);
});
