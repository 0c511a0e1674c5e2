import { describe, expect, test } from "vitest";
import { driverFor, finished, print } from "#test/drivers";
import { loopbackRig, quickRig } from "#test/rig";
import { systemWiring } from "../transports/wiring";

const ROLL = "dymo-11353";

function dymo(transport, modelId, { medium: mediumId = ROLL, ...habits } = {}) {
  const printer = quickRig(transport, { model: modelId, medium: mediumId, labelMs: 600, ...habits });
  const driver = driverFor(printer, { modelId, mediumId });
  return {
    ...printer,
    driver,
    print: (count, more?) => print(driver, count, { modelId, mediumId, ...more }),
  };
}

describe.for(["usb", "tcp"])("over %s", (transport) => {
  test.for([
    ["LW-450", ROLL, true],
    ["LW-450", "dymo-30270", false],
    ["LW-550", ROLL, true],
    ["LW-Wireless", ROLL, false],
    ["LM-PnP", "d1-12", true],
  ])("a %s prints on %s, confirmed: %s", async ([model, medium, confirmed]) => {
    const { print, pages, refusals } = dymo(transport, model, { medium });
    expect(await print(3)).toEqual(finished(3, confirmed));
    expect([pages.length, refusals]).toEqual([3, []]);
  });

  test("a 450 that was left with half a label feeds it out, and then prints", async () => {
    const { emulator, print, pages } = dymo(transport, "LW-450");
    await emulator.receive(Buffer.from("1b4422" + "16".padEnd(70, "f") + "16ffff", "hex"));
    expect([await print(1), pages.length]).toEqual([finished(1), 1]);
  });

  test("a 550 names its roll by the part number, or else by the size on its tag", async () => {
    const { driver, emulator } = dymo(transport, "LW-550");
    emulator.load("dymo-99012", 260);
    emulator.tag = "S0722400";
    expect(await driver.readStatus()).toMatchObject({ mediumId: "dymo-99012", labelsLeft: 260, faults: [] });
    emulator.load("dymo-99017", 20);
    emulator.tag = "2112345";
    for (let looks = 0; looks < 2; looks++)
      expect(await driver.readStatus()).toMatchObject({ mediumId: "dymo-99017", labelsLeft: 20 });
  });

  test("a 550 is sent no label for another roll", async () => {
    const { print, pages } = dymo(transport, "LW-550");
    const outcome = await print(1, { mediumId: "dymo-99012" });
    expect([outcome, pages]).toEqual([{ end: "blocked", fault: "tape_mismatch", confirmations: [] }, []]);
  });

  test("a 550 whose lock another program keeps is reported as stuck until that lets go", async () => {
    const { driver, emulator, print } = dymo(transport, "LW-550");
    emulator.isLocked = true;
    expect(await print(1)).toMatchObject({ end: "blocked", fault: "printer_busy" });
    expect((await driver.readStatus()).faults).toEqual(["printer_busy"]);
    emulator.isLocked = false;
    expect(await print(1)).toEqual(finished(1));
  });
});

test("a 450 prints unconfirmed behind a print server that passes no answer back, and not at all if silent on USB", async () => {
  const served = dymo("tcp", "LW-450", { mute: true });
  expect(await served.print(2)).toEqual(finished(2, false));
  await served.clock.wait(2000);
  expect(served.pages).toHaveLength(2);
  expect(await dymo("usb", "LW-450", { mute: true }).print(1)).toMatchObject({ fault: "printer_silent" });
});

test.for(["LW-450", "LW-550"])("over a real socket a %s confirms its labels", async (modelId) => {
  const { connection, pages } = await loopbackRig({ model: modelId, medium: ROLL });
  const ids = { modelId, mediumId: ROLL };
  const driver = driverFor({ connection, wiring: systemWiring() }, ids);
  expect([await print(driver, 2, ids), pages.length]).toEqual([finished(2), 2]);
});
