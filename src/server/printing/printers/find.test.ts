import { describe, expect, test } from "vitest";
import { KEYS, listening, outcome } from "#test/callers";
import { testHub } from "#test/hub";

async function limitedToOffice() {
  const hub = await testHub();
  const office = await hub.addPrinter("office");
  const other = await hub.addPrinter("other", { is_default: true });
  const limited = await hub.key("admin", { allowed_printer_ids: ["office"] });
  async function printOn(printer) {
    const { job_id } = (await hub.admin.print("Basil", { printer })).body;
    return (await hub.admin.until(job_id, { state: "done" })).id;
  }
  return { ...hub, office, other, limited, printOn };
}

const ids = async (client, path) => (await client.ok("GET", path)).map(({ id }) => id);

describe("a key that is limited to some printers", () => {
  test("sees only those in lists and events", async () => {
    const { limited, office, other, printOn } = await limitedToOffice();
    const stream = await listening(limited);
    await printOn("other");
    const own = await printOn("office");
    expect(await ids(limited, "/api/printers")).toEqual([office.id]);
    expect(await ids(limited, "/api/printers?slug=other")).toEqual([]);
    expect(await ids(limited, "/api/jobs")).toEqual([own]);
    await expect.poll(() => stream.text).toContain(own);
    expect(stream.text).not.toContain(other.id);
  });

  test("has an open stream follow a change of its list", async () => {
    const { admin, limited, printOn } = await limitedToOffice();
    const stream = await listening(limited);
    await admin.ok("PATCH", `${KEYS}/${limited.id}`, { allowed_printer_ids: ["other"] });
    const [hidden, shown] = [await printOn("office"), await printOn("other")];
    await expect.poll(() => stream.text).toContain(shown);
    expect(stream.text).not.toContain(hidden);
  });

  test("prints on its own printer, not the default, and cannot retry onto another", async () => {
    const { limited, office, printOn } = await limitedToOffice();
    expect((await limited.print("Basil")).body.printer_id).toBe(office.id);
    const retry = limited.post(`/api/jobs/${await printOn("office")}/retry`, { printer: "other" });
    expect(await outcome(retry)).toBe("printer_not_allowed");
  });

  test("stays limited when its printer is removed and the slug is used again", async () => {
    const { admin, addPrinter, limited } = await limitedToOffice();
    await admin.ok("DELETE", "/api/printers/office");
    await addPrinter("office");
    expect(await ids(limited, "/api/printers")).toEqual([]);
    expect(await outcome(limited.print("Basil", { printer: "office" }))).toBe("printer_not_allowed");
  });

  test("cannot do what would reach the others", async () => {
    const { admin, limited } = await limitedToOffice();
    await admin.ok("POST", "/api/admin/roles", { name: "kiosk", permissions: ["jobs:read"] });
    for (const request of [
      ["POST", "/api/printers", { slug: "new", name: "New", connection: { type: "virtual" } }],
      ["PATCH", "/api/printers/office", { connection: { type: "usb" } }],
      ["PATCH", "/api/printers/office", { is_default: true }],
      ["GET", "/api/usb-printers"],
      ["GET", "/api/admin/audit"],
      ["GET", "/api/admin/audit/export"],
      ["GET", "/api/admin/webhooks"],
      ["PATCH", "/api/admin/settings", {}],
      ["PATCH", "/api/admin/roles/kiosk", { permissions: ["jobs:*"] }],
    ]) {
      expect(await outcome(limited.call(...request)), request[1]).toBe("printer_not_allowed");
    }
  });
});
