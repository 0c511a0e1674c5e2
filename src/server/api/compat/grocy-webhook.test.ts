import { expect, test } from "vitest";
import { scan } from "#test/bitmaps";
import { testHub } from "#test/hub";
import { codeOf } from "#test/people";
import { rig } from "#test/rig";

const GROCY = "https://grocy.example.com";
const usual = { font_family: "Source Sans Pro (Regular)" };

async function setUp(model = "QL-820NWB", medium = "62") {
  const [t, printer] = [await testHub(), rig("snmp", { model, medium })];
  await t.addPrinter("kitchen", { connection: printer.connection, is_default: true });
  const key = await t.key("print", { kind: "publishable", allowed_origins: [GROCY] });
  const url = `/api/webhook/grocy?api_key=${key.plaintext}`;
  return {
    ...t,
    ...printer,
    url,
    keyId: key.id,
    hook: (body, headers) => t.anonymous.post(url, body, headers),
  };
}

test.for([
  ["QL-820NWB", "62"],
  ["PT-P750W", "tze-12"],
])("what Grocy sends comes out of a %s as a Data Matrix", async ([model, medium]) => {
  const { hook, admin, pictures, keyId } = await setUp(model, medium);
  const stock = {
    product: "Oat milk",
    grocycode: "grcy:p:13:65f1a2b3c4d5e",
    due_date: "DD: 2026-06-09",
    ...usual,
  };
  const bodies = [
    {
      ...stock,
      details: { product: { id: 13, name: "Oat milk" }, barcodes: [] },
      stock_entry: { best_before_date: "2026-06-09" },
    },
    new URLSearchParams({ ...stock, product: "Crème & co", "details[product][name]": "x" }),
    { battery: "Smoke alarm", grocycode: "grcy:b:1", ...usual },
    new URLSearchParams({ chore: "Descale", grocycode: "grcy:c:2" }),
    { recipe: 1001, grocycode: "grcy:r:3", due_date: null },
  ];
  const titles = [];
  for (const body of bodies) {
    const answer = await hook(body);
    expect(answer.status).toBe(202);
    titles.push(
      (await admin.until(answer.body.job_id, { state: "done", api_key_id: keyId })).title
        .split(" · ")
        .slice(0, -1)
        .join(),
    );
  }
  expect(titles).toEqual([
    "Oat milk,DD: 2026-06-09",
    "Crème & co,DD: 2026-06-09",
    "Smoke alarm",
    "Descale",
    "1001",
  ]);
  const codes = [stock.grocycode, stock.grocycode, "grcy:b:1", "grcy:c:2", "grcy:r:3"];
  expect(await Promise.all(pictures().map((one) => scan(one, ["DataMatrix"])))).toEqual(
    codes.map((text) => [text]),
  );
});

test("it answers without asking a printer that is off, and the label waits", async () => {
  const { hook, admin, hub, emulator } = await setUp();
  emulator.setPower(false);
  await admin.ok("GET", "/api/printers/kitchen/status?refresh=true");
  hub.queue.refresh = () => expect.unreachable();
  const { body } = await hook({ product: "Rice", grocycode: "grcy:p:1" });
  await admin.until(body.job_id, { state: "queued", waiting_for: "printer_offline" });
  emulator.setPower(true);
  await admin.until(body.job_id, { state: "done" });
});

test("printer and template come in the extra parameters", async () => {
  const { hook, admin } = await setUp();
  const { body } = await hook(
    new URLSearchParams({
      product: "Rice",
      grocycode: "grcy:p:1",
      printer: "virtual",
      template: "qr_one_line",
      copies: "2",
    }),
  );
  expect(await admin.job(body.job_id)).toMatchObject({
    printer_name: "Virtual printer",
    template_id: "qr_one_line",
    label_count: 2,
  });
  expect((await hook({ product: "Rice" })).body.error_detail.field).toBe("grocycode");
});

test("Grocy's browser mode works from a listed origin only", async () => {
  const { hook, anonymous, url } = await setUp();
  const { headers } = await anonymous.call("OPTIONS", url, undefined, { origin: GROCY });
  expect([headers.get("access-control-allow-origin"), headers.get("access-control-allow-headers")]).toEqual([
    GROCY,
    expect.stringContaining("Content-Type"),
  ]);
  const body = { product: "Rice", grocycode: "grcy:p:1" };
  const answer = await hook(body, { origin: GROCY });
  expect([answer.status, answer.headers.get("access-control-allow-origin")]).toEqual([202, GROCY]);
  expect(await codeOf(hook(body, { origin: "https://elsewhere.example" }))).toBe("origin_not_allowed");
});
