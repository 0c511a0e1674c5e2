import { describe, expect, it } from "vitest";
import { driverFor, finished, print } from "#test/drivers";
import { loopbackRig, quickRig as rig } from "#test/rig";
import { systemWiring } from "../transports/wiring";

const FAULT = {
  printer_cover_open: [(printer) => printer.setCover(true), (printer) => printer.setCover(false)],
  tape_empty: [(printer) => printer.load(null), (printer) => printer.load("62")],
};

/** The fault strikes as the second page arrives, and lasts half a minute. */
function faulty(fault, options) {
  const printer = rig("snmp", { labelMs: 600, resumeMs: 3000, ...options });
  const [cause, remedy] = FAULT[fault];
  printer.onArrival(2, () => {
    cause(printer.emulator);
    printer.after(30_000, () => remedy(printer.emulator));
  });
  return printer;
}

function silent({ link, after }, ms) {
  link.snmpSilent = true;
  after(ms, () => (link.snmpSilent = false));
}

describe.each(Object.keys(FAULT))("a page that arrives at %s", (fault) => {
  it("is held, and counted when it prints", async () => {
    const printer = faulty(fault);
    expect(await print(driverFor(printer), 3)).toEqual(finished(3));
    expect(printer.pages).toHaveLength(3);
  });

  it("may be sent again if the counter stood still", async () => {
    const printer = faulty(fault, { losesPages: true });
    expect(await print(driverFor(printer), 3)).toEqual({ end: "blocked", fault, confirmations: [true] });
  });

  it.each([false, "dead"])("is in doubt where the counter is %s", async (pageCounter) => {
    const printer = faulty(fault, { pageCounter });
    expect(await print(driverFor(printer), 3)).toEqual({ end: "in_doubt", fault, confirmations: [true] });
  });

  it("is not taken for the next job's when nobody waited for it", async () => {
    const printer = faulty(fault);
    const driver = driverFor(printer);
    expect(await print(driver, 3, { onHeld: async () => false })).toMatchObject({ end: "held", fault });
    while ((await driver.readStatus()).faults.length > 0) await printer.clock.wait(1000);
    expect(await print(driver, 1)).toEqual(finished(1));
    expect(printer.pages).toHaveLength(3);
  });
});

describe("the page counter", () => {
  it("tells that nothing was printed, if it is known to work", async () => {
    const printer = rig("snmp", { templateMode: true });
    expect(await print(driverFor(printer, { learnt: { reports: true, counts: true } }), 1)).toEqual({
      end: "in_doubt",
      fault: "nothing_printed",
      confirmations: [],
    });
  });

  it.each([1, 2, 7])("is asked for again after %i error replies", async (errors) => {
    const printer = rig("snmp");
    const driver = driverFor(printer);
    printer.link.snmpErrors = errors;
    for (let poll = 0; poll < 6; poll++)
      await printer.clock.wait(3000).then(() => driver.readStatus({ fresh: true }));
    printer.during(2, () => (printer.link.snmpErrors = errors));
    expect(await print(driver, 3)).toEqual(finished(3));
  });

  it.each([false, "dead"])("gives way to the printing phase where it is %s", async (pageCounter) => {
    expect(await print(driverFor(rig("snmp", { pageCounter, labelMs: 600 })), 2)).toEqual(finished(2));
  });

  it("outranks the phase of a label that was dropped between two looks", async () => {
    const printer = rig("snmp", { labelMs: 1000, losesPages: true });
    printer.during(2, () =>
      printer.after(600, () => [true, false].forEach((open) => printer.emulator.setCover(open))),
    );
    expect(await print(driverFor(printer), 3)).toMatchObject({ end: "in_doubt", confirmations: [true] });
  });
});

describe("when SNMP falls silent", () => {
  it.each([7_000, 55_000])("for %i ms in a batch, the batch finishes", async (ms) => {
    const printer = rig("snmp", { labelMs: 600 });
    printer.during(2, () => silent(printer, ms));
    expect(await print(driverFor(printer), 4)).toEqual(finished(4));
  });

  it("for over a minute in a batch, its label is in doubt", async () => {
    const printer = rig("snmp", { labelMs: 600 });
    printer.during(2, () => silent(printer, 65_000));
    expect(await print(driverFor(printer), 4)).toMatchObject({ end: "in_doubt", confirmations: [true] });
  });

  it("nothing is sent unchecked, also by a hub that has just started", async () => {
    const printer = rig("snmp");
    const driver = driverFor(printer);
    const { learnt } = await driver.readStatus();
    printer.emulator.setCover(true);
    silent(printer, 50_000);
    for (const one of [driver, driverFor(printer, { learnt })])
      expect(await print(one, 1)).toEqual({ end: "blocked", fault: "printer_offline", confirmations: [] });
    expect(printer.emulator.hasPages).toBe(false);
  });

  it("for good, printing goes on without it after a minute", async () => {
    const printer = rig("snmp");
    const driver = driverFor(printer);
    await driver.readStatus();
    printer.link.snmpSilent = true;
    expect(await driver.readStatus()).toMatchObject({ reported: true, faults: [] });
    await printer.clock.wait(10_000);
    expect(await driver.readStatus()).toMatchObject({ faults: ["printer_offline"] });
    await printer.clock.wait(50_000);
    expect(await print(driver, 1)).toEqual(finished(1, false));
  });

  it("because the printer is off, its minute starts when it is back", async () => {
    const printer = rig("snmp");
    const driver = driverFor(printer);
    await driver.readStatus();
    printer.emulator.setPower(false);
    for (let poll = 0; poll < 3; poll++) await printer.clock.wait(60_000).then(() => driver.readStatus());
    printer.emulator.setPower(true);
    silent(printer, 20_000);
    expect(await print(driver, 1)).toMatchObject({ end: "blocked" });
  });

  it("a printer that has just woken up is not taken for one without it", async () => {
    const printer = rig("snmp");
    const driver = driverFor(printer);
    printer.emulator.setPower(false);
    await driver.readStatus();
    // Between the last SNMP request, which gets no answer, and the connection.
    printer.after(900, () => printer.emulator.setPower(true));
    expect(await print(driver, 1)).toEqual(finished(1));
  });
});

describe("labels that cannot be followed", () => {
  it("only count as sent", async () => {
    const printer = rig("snmp", { pageCounter: false });
    expect(await print(driverFor(printer), 3)).toEqual(finished(3, false));
    expect(printer.pages).toHaveLength(3);
  });

  it("end with the printer's close, so that the next job's connection is the only one", async () => {
    const printer = rig("tcp", { labelMs: 2000 });
    const driver = driverFor(printer);
    expect(await print(driver, 40)).toEqual(finished(40, false));
    // What it has read and not yet printed.
    expect(printer.pages.length).toBeGreaterThanOrEqual(38);
    await print(driver, 1);
    expect(printer.link.mostConnections).toBe(1);
  });

  it("are in doubt if it never closes", async () => {
    const printer = rig("tcp");
    printer.link.neverCloses = true;
    expect(await print(driverFor(printer), 1)).toMatchObject({ end: "in_doubt", confirmations: [] });
  });

  it("close a stopped job with a last page", async () => {
    const printer = rig("tcp");
    expect(await print(driverFor(printer), 5, { stopAfter: 2 })).toEqual({
      ...finished(3, false),
      end: "stopped",
    });
    expect(printer.pages.map(({ last }) => last)).toEqual([false, false, true]);
  });
});

describe("on real sockets", () => {
  it("prints and confirms, with a page held in between", async () => {
    const printer = await loopbackRig();
    printer.onArrival(2, () => printer.emulator.setCover(true));
    const onHeld = async () => (printer.emulator.setCover(false), true);
    expect(await print(driverFor({ ...printer, wiring: systemWiring() }), 3, { onHeld })).toEqual(
      finished(3),
    );
    expect(printer.pages).toHaveLength(3);
  });

  it("reads the status of a printer that has no counter", async () => {
    const printer = await loopbackRig({ pageCounter: false });
    expect(await driverFor({ ...printer, wiring: systemWiring() }).readStatus()).toMatchObject({
      mediumId: "62",
    });
  });

  it("prints unconfirmed when SNMP is on in the hub and off in the printer", async () => {
    const printer = await loopbackRig();
    printer.connection.snmp.community = "wrong";
    const driver = driverFor({ ...printer, wiring: systemWiring() });
    expect(await driver.readStatus()).toMatchObject({ online: true, reported: false });
    expect(await print(driver, 1)).toEqual(finished(1, false));
    expect(printer.pages).toHaveLength(1);
  });

  it("reaches a printer's name only where the given look-up leads", async () => {
    const connection = { ...(await loopbackRig()).connection, host: "localhost" };
    const statusWith = (lookup) => driverFor({ connection, wiring: systemWiring(lookup) }).readStatus();
    const leading = (host, options, done) => done(null, [{ address: "127.0.0.1", family: 4 }]);
    const refusing = (host, options, done) => done(new Error("Not called"), []);
    expect(await statusWith(leading)).toMatchObject({ online: true, reported: true });
    expect(await statusWith(refusing)).toMatchObject({ online: false, reported: false });
  });
});
