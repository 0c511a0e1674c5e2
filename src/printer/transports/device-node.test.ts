import { expect, it } from "vitest";
import { Emulator } from "../brother/emulator/emulator";
import { emulatorPort } from "../brother/emulator/virtual-driver";
import { DirectDriver } from "../brother/direct-driver";
import { DEFAULT_TIMING } from "../driver";
import { devicePort, isUsblpNode, openDeviceNode } from "./device-node";

it("talks through a node that writes short, would block, and reads nothing while idle", async () => {
  const port = emulatorPort(new Emulator({ model: "QL-700", medium: "29x90" }));
  let calls = 0;
  const sometimesBlock = () => {
    if (++calls % 3 === 0) throw Object.assign(new Error("try again"), { code: "EAGAIN" });
  };
  const handle = {
    async write(bytes, from) {
      sometimesBlock();
      const taken = bytes.subarray(from, from + 100);
      await port.write(taken);
      return { bytesWritten: taken.length };
    },
    async read(buffer) {
      sometimesBlock();
      const bytes = await port.read();
      buffer.set(bytes);
      return { buffer, bytesRead: bytes.length };
    },
  };
  const driver = new DirectDriver(async () => ({ port: devicePort(handle) }), {}, DEFAULT_TIMING);
  expect(await driver.readStatus()).toMatchObject({ modelId: "QL-700", mediumId: "29x90", faults: [] });
});

it("opens nothing but a usblp node", async () => {
  await expect(openDeviceNode(import.meta.filename)).rejects.toMatchObject({ fault: "printer_offline" });
  expect(isUsblpNode({ isCharacterDevice: () => true, rdev: (180 << 8) | 1 })).toBe(true);
  expect(isUsblpNode({ isCharacterDevice: () => true, rdev: (1 << 8) | 3 })).toBe(false);
});
