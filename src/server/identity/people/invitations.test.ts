import { expect, it } from "vitest";
import { testHub } from "#test/hub";
import { accept, codeOf, organization, person, share } from "#test/people";

it("lets an invited person print on the printers that the invitation names, and on no other", async () => {
  const t = await testHub();
  const [bench, gone] = [await t.addPrinter("bench"), await t.addPrinter("gone")];
  const invite = (by, printer_ids) => by.post("/api/admin/invitations", { printer_ids });
  expect(await codeOf(invite(await organization(t, "annex"), [bench.id]))).toBe("printer_not_found");
  const { token, printer_ids } = (await invite(t.admin, ["bench", bench.id, gone.id])).body;
  expect(printer_ids).toEqual([bench.id, gone.id]);
  await t.admin.ok("DELETE", "/api/printers/gone");

  const maker = await accept(t, token, "maker");
  expect(await codeOf(maker.print("Yes", { printer: "bench" }))).toBe(202);
  expect(await codeOf(maker.print("No", { printer: "virtual" }))).toBe("printer_not_allowed");
  expect(await codeOf((await person(t, "plain")).print("No", { printer: "bench" }))).toBe(
    "insufficient_scope",
  );

  await share(t.admin, "printer/bench", `user:${maker.id}`, "owner");
  await share(t.admin, "printer/virtual", `user:${maker.id}`, "viewer");
  await person(t, "maker", { printer_ids: ["bench", "virtual"] });
  for (const [printer, relation] of [
    ["bench", "owner"],
    ["virtual", "operator"],
  ]) {
    const grants = await t.admin.ok("GET", `/api/access/printer/${printer}/grants`);
    expect(grants.filter(({ subject }) => subject === `user:${maker.id}`)).toMatchObject([{ relation }]);
  }
});
