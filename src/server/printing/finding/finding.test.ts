import fc from "fast-check";
import { expect, test } from "vitest";
import { DEVICE_NAME_OID } from "@/printer/trial";
import { testHub } from "#test/hub";
import { organization } from "#test/people";
import { rig, room } from "#test/rig";
import { offer, offersIn } from "./offers";

/** A hub that notes each connection and byte to a print port. `names` is what SNMP calls the device, by port. */
async function watchedHub(names = {}) {
  const { wiring } = room();
  const sent = { connections: 0, bytes: 0 };
  const t = await testHub({
    wiring: {
      ...wiring,
      async openTcp(host, port) {
        const opened = await wiring.openTcp(host, port);
        sent.connections++;
        return { ...opened, write: (bytes) => ((sent.bytes += bytes.length), opened.write(bytes)) };
      },
      snmpGet: async (target, oids) =>
        oids[0] === DEVICE_NAME_OID && names[target.port]
          ? [Buffer.from(names[target.port])]
          : wiring.snmpGet(target, oids),
    },
  });
  const tryAt = (connection, model = undefined, client = t.admin) =>
    client.ok("POST", "/api/network-printers/try", { connection, model });
  return { ...t, sent, tryAt };
}

test("an address is tried without being saved, and each make says what it can", async () => {
  const t = await watchedHub();
  const brother = rig("snmp", { medium: "29x90" });
  const found = { usable: true, message: null, added_as: null };
  expect(await t.tryAt(brother.connection)).toMatchObject({ ...found, model: "QL-820NWB", media: "29x90" });
  brother.emulator.setCover(true);
  expect((await t.tryAt(brother.connection)).message).toBe("The cover is open. Close it.");
  expect(t.sent.bytes).toBe(0);

  const [dymo, zebra] = [rig("tcp", { model: "LW-5XL" }), rig("tcp", { model: "ZPL-300" })];
  expect(await t.tryAt(dymo.connection, "LW-5XL")).toMatchObject({ ...found, media: expect.any(String) });
  expect(await t.tryAt(zebra.connection, "ZPL-203")).toMatchObject({
    ...found,
    model: "ZPL-300",
    media: null,
  });
  expect([brother, dymo, zebra].flatMap(({ pages, refusals }) => [...pages, ...refusals])).toEqual([]);
  expect(await t.admin.ok("GET", "/api/printers")).toHaveLength(1);
});

test("a printer that is off, or a wrong port, is told, and can still be added", async () => {
  const t = await watchedHub();
  const { connection, emulator } = rig("snmp");
  const away = { usable: false, message: expect.stringContaining("No printer takes a connection") };
  expect(await t.tryAt({ ...connection, port: 9 })).toMatchObject(away);
  emulator.setPower(false);
  expect(await t.tryAt(connection)).toMatchObject(away);
  expect((await t.addPrinter("off", { connection })).status.errors).toEqual(["printer_offline"]);
});

test("no byte goes to a device that has not been named, or that says it is something else", async () => {
  const names = {
    1: "HP LaserJet 4250",
    2: "Brother TD-4550DNWB",
    3: "Brother QL-810W",
    4: "ZTC ZD421-300dpi ZPL",
  };
  const t = await watchedHub(names);
  const { connection } = rig("tcp", { model: "ZPL-300" });
  const calling = (port) => ({ ...connection, snmp: { port } });
  expect(await t.tryAt(connection)).toMatchObject({
    model: null,
    message: expect.stringContaining("Choose"),
  });
  for (const claimed of ["ZPL-203", "LW-5XL", "QL-820NWB"]) {
    expect((await t.tryAt(rig("snmp", { model: "PT-P750W" }).connection, claimed)).model).toBe("PT-P750W");
    for (const port of [1, 2])
      expect(await t.tryAt(calling(port), claimed)).toMatchObject({
        usable: false,
        message: expect.stringContaining(names[port]),
      });
    expect((await t.tryAt(calling(3), claimed)).model).toBe("QL-810W");
  }
  expect(t.sent.bytes).toBe(0);
  expect(await t.tryAt(calling(4))).toMatchObject({ usable: true, model: "ZPL-300", message: null });
});

test("a printer that has been added is left to its worker, under any name and for any organization", async () => {
  const t = await watchedHub();
  const printer = rig("tcp", { model: "LW-5XL" });
  const { id } = await t.addPrinter("dock", { model: "LW-5XL", connection: printer.connection });
  const annex = await organization(t, "annex");
  const printing = new Promise((resolve) => printer.during(1, resolve));
  const { job_id } = (await t.admin.print("Hi", { printer: "dock", options: { copies: 30 } })).body;
  await printing;
  const byName = { ...printer.connection, host: "dock.test" };
  const [ours, theirs] = await Promise.all([t.tryAt(byName, "ZPL-203"), t.tryAt(byName, "ZPL-203", annex)]);
  expect(ours).toMatchObject({ model: "LW-5XL", added_as: { id, name: "dock" } });
  expect(theirs).toMatchObject({ model: "LW-5XL", added_as: null });
  await t.admin.until(job_id, { state: "done" });
  expect([printer.pages.length, printer.refusals, printer.link.mostConnections]).toEqual([30, [], 1]);
});

test("trying has the guards of adding, and only the hub's own admins look", async () => {
  const t = await watchedHub();
  const refusal = async (client, connection) =>
    (await client.post("/api/network-printers/try", { connection })).body.error_code;
  // The wiring is simulated, so nothing could reach this address.
  expect(await refusal(t.admin, { type: "tcp", host: "224.0.0.1" })).toBe("validation_error");
  expect(await refusal(t.admin, { type: "usb" })).toBe("validation_error");
  const { id } = await t.addPrinter("one");
  const narrow = await t.key("admin", { allowed_printer_ids: [id] });
  expect(await refusal(narrow, rig("snmp").connection)).toMatch(/insufficient_scope|printer_not_allowed/);
  for (const client of [narrow, await organization(t, "annex")])
    expect((await client.get("/api/network-printers")).status).toBe(403);
  expect(t.sent.connections).toBe(0);
});

const QL = { name: "Shelf", txt: { ty: "Brother QL-810W" }, host: "BRW01.local", port: 9100 };

test("an answer is offered once, at an address that the hub may call, unless it has been added", () => {
  const hosts = (more, added = "") =>
    offersIn(
      [
        { ...QL, ...more },
        { ...QL, ...more },
      ],
      (host) => host === added,
    ).map(({ host }) => host);
  expect(hosts({ addresses: ["fe80::1", "169.254.3.4", "192.0.2.5"] })).toEqual(["192.0.2.5"]);
  expect(hosts({ referer: { address: "192.0.2.6" } })).toEqual(["192.0.2.6"]);
  expect(hosts({ addresses: ["127.0.0.1", "169.254.3.4", "0.0.0.0", "224.0.0.1"] })).toEqual([]);
  for (const added of ["192.0.2.5", "192.0.2.6", "BRW01", "BRW01.local"])
    expect(hosts({ addresses: ["192.0.2.5", "192.0.2.6"] }, added)).toEqual([]);
});

test("whatever is announced, the offers are few, short and on one line", () => {
  const text = fc.string({ unit: "binary" }).map((some) => some.repeat(30));
  const heard = fc.record({
    name: text,
    txt: fc.dictionary(fc.constantFrom("ty", "usb_MDL", "x"), fc.oneof(text, fc.constant(QL.txt.ty))),
    host: text,
    port: fc.nat(65535),
    addresses: fc.array(fc.oneof(fc.ipV4(), fc.ipV6()), { maxLength: 3 }),
  });
  const offers = offersIn(fc.sample(heard, 1500), () => false);
  expect(offers).toHaveLength(100);
  for (const one of offers) expect(offer.parse(one).name).toMatch(/^\P{Cc}{1,100}$/u);
});
