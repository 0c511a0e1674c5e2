import { describe, expect, it } from "vitest";
import { driverFor, finished, print } from "#test/drivers";
import { quickRig as rig } from "#test/rig";

describe.each(["usb", "snmp"])("over %s", (transport) => {
  it("reads model and roll", async () => {
    const driver = driverFor(rig(transport, { medium: "62red" }));
    expect(await driver.readStatus()).toMatchObject({
      online: true,
      reported: true,
      modelId: "QL-820NWB",
      mediumId: "62red",
    });
  });

  it("confirms each label of a batch, which is one printer job", async () => {
    const printer = rig(transport);
    expect(await print(driverFor(printer), 3)).toEqual(finished(3));
    expect(printer.pages.map(({ first, last }) => [first, last])).toEqual([
      [true, false],
      [false, false],
      [false, true],
    ]);
  });

  it("waits out a cooling pause of five minutes", async () => {
    const printer = rig(transport);
    printer.during(2, () => {
      printer.emulator.setCooling(true);
      printer.after(300_000, () => printer.emulator.setCooling(false));
    });
    expect(await print(driverFor(printer), 3)).toEqual(finished(3));
  });

  it("never cancels a printer that says it is printing, and says after a while that it waits", async () => {
    const printer = rig(transport, { labelMs: 120_000, reportsEarly: false });
    const faults = new Set();
    const onStatus = (status) => status.faults.forEach((fault) => faults.add(fault));
    expect(await print(driverFor(printer), 2, { onStatus })).toEqual(finished(2));
    expect([printer.pages.length, [...faults]]).toEqual([2, ["printer_busy"]]);
  });

  it("gives a long label more time before it says so", async () => {
    const printer = rig(transport, { labelMs: 70_000, reportsEarly: false });
    const onHeld = async () => false;
    expect(await print(driverFor(printer), 1, { lines: 11_000, onHeld })).toEqual(finished(1));
  });

  it("leaves a label that it stops waiting for to come out", async () => {
    const printer = rig(transport, { labelMs: 120_000, reportsEarly: false });
    const driver = driverFor(printer);
    expect(await print(driver, 2, { onHeld: async () => false })).toMatchObject({ end: "held" });
    await driver.close();
    await driver.readStatus();
    await printer.emulator.idle();
    expect(printer.pages).toHaveLength(1);
  });

  it("stops between labels and leaves the printer ready for the next job", async () => {
    const printer = rig(transport, { labelMs: 500 });
    const driver = driverFor(printer);
    expect(await print(driver, 5, { stopAfter: 2 })).toEqual({ end: "stopped", confirmations: [true, true] });
    expect((await print(driver, 1)).end).toBe("finished");
    expect(printer).toMatchObject({ pages: { length: 3 }, refusals: [] });
  });

  it("reports a job for another roll as not printed", async () => {
    const printer = rig(transport, { medium: "29" });
    expect(await print(driverFor(printer), 1)).toEqual({
      end: "blocked",
      fault: "tape_mismatch",
      confirmations: [],
    });
  });

  it("has the next label ready before the printer is", async () => {
    const printer = rig(transport, { labelMs: 545 });
    const [driver, starts] = [driverFor(printer), []];
    printer.emulator.on("printing", () => starts.push(printer.clock.now()));
    await print(driver, 21, { drawMs: 300, clock: printer.clock });
    expect((20 * 545) / (starts[20] - starts[0])).toBeGreaterThan(0.97);
    if (printer.link) expect(printer.link.snmpRequests / (printer.clock.now() / 1000)).toBeLessThan(20);
  });
});
