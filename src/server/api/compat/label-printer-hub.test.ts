import { v5 } from "uuid";
import { expect, test } from "vitest";
import { bitmapOf, scan } from "#test/bitmaps";
import { testHub } from "#test/hub";
import { INVENTORIES, TOKEN } from "#test/inventories";
import { codeOf } from "#test/people";
import { rig } from "#test/rig";
import { standIn } from "#test/stand-ins";

const data = {
  title: "Drill",
  primary_id: "LH-42",
  qr_payload: "https://example.com/42",
  secondary: ["a", "b"],
};

async function setUp() {
  const [t, printer] = [await testHub(), rig("snmp", { model: "PT-P750W", medium: "tze-24" })];
  const { id } = await t.addPrinter("pt", { connection: printer.connection, is_default: true });
  const ends = (job, status) =>
    expect.poll(async () => (await t.admin.ok("GET", `/jobs/${job}`)).status).toBe(status);
  return { ...t, ...printer, id, ends };
}

test("each of the twelve templates prints on its tape", async () => {
  const { admin, emulator, pictures, ends } = await setUp();
  for (const mm of [12, 18, 24]) {
    emulator.load(`tze-${mm}`);
    for (const app of ["snipeit", "grocy", "spoolman", "qr-only"]) {
      const { status, body } = await admin.post("/print", {
        template_id: `${app}-${mm}mm`,
        data: { ...data, secondary: mm === 18 ? null : data.secondary },
      });
      expect([status, body.status]).toEqual([202, "queued"]);
      await ends(body.job_id, "completed");
    }
  }
  expect(await Promise.all(pictures().map((one) => scan(one)))).toMatchObject(
    Array(12).fill([data.qr_payload]),
  );
  expect(await admin.ok("GET", "/api/templates?app=grocy")).toMatchObject(
    [12, 18, 24].map((mm) => ({
      key: `grocy-${mm}mm`,
      tape_width_mm: mm,
      printer_model: "pt-series",
      schema_version: 1,
      source: "seed",
    })),
  );
});

test("the wrong tape is a 409, or with queue a paused job that a script can resume", async () => {
  const { admin, emulator, ends } = await setUp();
  const request = { template_id: "snipeit-12mm", data };
  expect((await admin.post("/print", request)).body).toMatchObject({
    status: 409,
    error_code: "tape_mismatch",
    error_detail: { expected_mm: 12, loaded_mm: 24 },
  });
  const { job_id, status } = await admin.ok("POST", "/print", { ...request, on_tape_mismatch: "queue" });
  expect([status, (await admin.ok("GET", `/jobs/${job_id}`)).status]).toEqual(["queued", "paused"]);
  emulator.load("tze-12");
  expect(await admin.ok("POST", `/jobs/${job_id}/resume`)).toMatchObject({ job_id, error_code: null });
  await ends(job_id, "completed");
  await admin.ok("POST", `/jobs/${job_id}/resume`);
  expect(emulator.pagesPrinted).toBe(1);
});

test("the later generation's content types print, with its options", async () => {
  const { admin, ends } = await setUp();
  const listing = { ...data, items: [{ item: "Screws", qr_payload: null }, { item: "Nails" }] };
  for (const content_type of ["qr_only", "qr_three_lines", "text_one_line", "qr_with_listing"]) {
    const { job_id } = await admin.ok("POST", "/print", {
      content_type,
      data: listing,
      lookup: null,
      options: { half_cut: true, last_page: false },
    });
    await ends(job_id, "completed");
    expect((await admin.job(job_id)).options).toMatchObject({ half_cut: true, chain: true });
  }
  expect((await admin.ok("GET", "/api/jobs"))[0].title).toContain("Screws Nails");
  expect(
    (await admin.post("/api/print/pt/batch", { items: [{ content_type: "text_one_line", data }] })).status,
  ).toBe(202);
  expect(await codeOf(admin.post("/print", { data }))).toBe("validation_error");
});

test("both generations' previews answer a PNG", async () => {
  const { admin } = await setUp();
  const sample = await bitmapOf(await admin.ok("POST", "/api/render/preview?key=snipeit-24mm"));
  const twelve = await bitmapOf(
    await admin.ok("POST", "/api/render/preview", { content_type: "qr_only", data, tape_mm: 12 }),
  );
  expect([sample.height, twelve.height]).toEqual([128, 70]);
});

test("a printer answers to its old id, with its old fields", async () => {
  const { admin, connection, id } = await setUp();
  const old = v5(`pt-p750w|127.0.0.1|${connection.port}`, "6f1b3c7e-9d6a-4f48-9a8c-d4e0e1c5a3b2");
  expect(await admin.ok("GET", `/api/printers/${old}`)).toMatchObject({
    id,
    enabled: true,
    backend: "ptouch",
    paused: false,
  });
  expect(await admin.ok("GET", `/api/printers/${old}/status`)).toMatchObject({
    online: true,
    tape_loaded: "24mm",
    error_state: null,
  });
  expect(await codeOf(admin.post("/printer/resume"))).toBe("already_active");
  await admin.ok("POST", `/api/printers/${old}/pause`);
  expect(await admin.ok("POST", "/printer/resume")).toEqual({ printer_id: id, state: "active" });
});

test("its webhook bodies print the item, and its printed links lead to the app without asking it", async () => {
  const { admin, anonymous, adminKey, ends } = await setUp();
  expect((await anonymous.get("/spool/5")).status).toBe(404);
  const apps = {};
  for (const app of Object.keys(INVENTORIES)) {
    apps[app] = await standIn(INVENTORIES[app]);
    await admin.ok("PUT", `/api/admin/integrations/${app}`, {
      url: apps[app].url,
      token: TOKEN,
      public_url: `https://${app}.example.com`,
    });
  }
  const links = await Promise.all(
    ["/asset/LH%2F42", "/loc/3", "/spool/5", "/product/13"].map((path) => anonymous.get(path)),
  );
  expect(links.map(({ headers, body }) => headers.get("location") + body)).toEqual([
    "https://snipeit.example.com/ht/LH/42",
    "https://snipeit.example.com/locations/3",
    "https://spoolman.example.com/spool/show/5",
    "https://grocy.example.com/product/13",
  ]);
  expect(Object.values(apps).flatMap(({ requests }) => requests)).toEqual([]);

  const script = anonymous.with({ "x-api-key": adminKey });
  await ends(
    (await script.ok("POST", "/api/webhook/spoolman", { spool_id: "5", type: "updated", more: 1 })).job_id,
    "completed",
  );
  await ends(
    (await script.ok("POST", "/api/webhook/grocy", { product_id: "13", type: "purchase", quantity: 2 }))
      .job_id,
    "completed",
  );
  expect((await admin.ok("GET", "/api/jobs")).map(({ title }) => title.split(" · ")[1])).toEqual([
    "Oat milk",
    "Example Galaxy Black",
  ]);
});
