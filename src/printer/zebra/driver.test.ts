import { describe, expect, test } from "vitest";
import { driverFor, finished, print } from "#test/drivers";
import { loopbackRig, quickRig } from "#test/rig";
import { systemWiring } from "../transports/wiring";

const ZEBRA = { modelId: "ZPL-203", mediumId: "custom-40x30" };

function zebra(transport, habits = {}) {
  const printer = quickRig(transport, {
    model: ZEBRA.modelId,
    medium: ZEBRA.mediumId,
    labelMs: 600,
    ...habits,
  });
  const driver = driverFor(printer, ZEBRA);
  return { ...printer, driver, print: (count, more?) => print(driver, count, { ...ZEBRA, ...more }) };
}

describe.for(["usb", "tcp"])("over %s", (transport) => {
  test.for([
    [{}, true],
    [{ counter: false }, true],
    [{ counter: "dead" }, true],
    [{ answersStatus: "never" }, true],
    [{ answersStatus: "never", counter: false }, false],
    [{ mute: true }, false],
  ])("with the habits %j labels print, and are confirmed: %s", async ([habits, confirmed]) => {
    const { print, pages, clock } = zebra(transport, habits);
    expect(await print(3)).toEqual(finished(3, confirmed));
    await clock.wait(5000);
    expect(pages).toHaveLength(3);
  });

  test.for(["always", "when sound", "never"])(
    "faults are read where ~HS is answered %s",
    async (answersStatus) => {
      const { driver, emulator } = zebra(transport, { answersStatus });
      const faults = async () => (await driver.readStatus()).faults;
      expect(await driver.readStatus()).toMatchObject({ online: true, reported: true, faults: [] });
      emulator.setRibbon(false);
      expect(await faults()).toEqual(["ribbon_empty"]);
      emulator.setRibbon(true);
      emulator.load(null);
      emulator.setCover(true);
      expect(await faults()).toEqual(["printer_cover_open", "tape_empty"]);
    },
  );

  test("a printer that has answered before is sent no label while it is silent", async () => {
    const { driver, emulator, print, clock } = zebra(transport, { answersErrors: false });
    await driver.readStatus();
    emulator.load(null);
    await driver.readStatus();
    await clock.wait(6000);
    expect(await print(1)).toEqual({ end: "blocked", fault: "printer_silent", confirmations: [] });
    expect(await driver.readStatus()).toMatchObject({ online: true });
    expect(emulator.hasPages).toBe(false);
  });

  test("a label that is cancelled at the printer is not confirmed", async () => {
    const { print, emulator, during, after } = zebra(transport);
    during(2, () => (emulator.setPaused(true), emulator.setCover(true)));
    during(2, () =>
      after(3000, () => (emulator.cancelAll(), emulator.setCover(false), emulator.setPaused(false))),
    );
    expect(await print(3)).toEqual({ end: "in_doubt", fault: "nothing_printed", confirmations: [true] });
  });

  test.for([
    [
      { answersStatus: "always", counter: false },
      { end: "in_doubt", confirmations: [true] },
    ],
    [
      { answersStatus: "always", countsSpoilt: true },
      { end: "in_doubt", confirmations: [true] },
    ],
    [{ counter: false }, { end: "finished", confirmations: [true, false, true] }],
  ])("nor is one that is cancelled during a fault, with the habits %j", async ([habits, outcome]) => {
    const { print, emulator, during, after, pages } = zebra(transport, habits);
    during(2, () => {
      emulator.setCover(true);
      after(4000, () => emulator.cancelAll());
      after(8000, () => emulator.setCover(false));
    });
    expect(await print(3)).toMatchObject(outcome);
    expect(pages).toHaveLength(outcome.confirmations.filter(Boolean).length);
  });

  test("a slow label's step of the counter does not confirm the next", async () => {
    const { print, pages } = zebra(transport, { answersStatus: "never", labelMs: 2500 });
    expect([await print(3), pages.length]).toEqual([finished(3), 3]);
  });

  test("a spoilt label that is counted, and then lost to the switch, is in doubt", async () => {
    const { print, emulator, during, after } = zebra(transport, { countsSpoilt: true });
    during(2, () => {
      emulator.setCover(true);
      after(4000, () => (emulator.setPower(false), emulator.setCover(false)));
      after(5000, () => emulator.setPower(true));
    });
    expect(await print(2)).toMatchObject({ end: "in_doubt", confirmations: [true] });
  });

  test("half a format of another program's is dropped, and not run into", async () => {
    const { print, emulator, pages, refusals } = zebra(transport);
    await emulator.receive(Buffer.from("^XA^FO0,0^GFA,800,800,8,FF"));
    expect(await print(1)).toEqual(finished(1));
    expect([pages.length, refusals]).toEqual([1, []]);
  });
});

test("a printer of another resolution says so, and is sent no label of the wrong size", async () => {
  const { driver, print, pages } = zebra("tcp", { model: "ZPL-300" });
  expect(await driver.readStatus()).toMatchObject({ modelId: "ZPL-300" });
  expect([await print(1), pages]).toEqual([{ end: "stopped", confirmations: [] }, []]);
});

test("over a real socket labels are confirmed", async () => {
  const { connection, pages } = await loopbackRig({ model: ZEBRA.modelId, medium: ZEBRA.mediumId });
  const driver = driverFor({ connection, wiring: systemWiring() }, ZEBRA);
  expect([await print(driver, 2, ZEBRA), pages.length]).toEqual([finished(2), 2]);
});
