import { open, stat } from "node:fs/promises";
import { expect, it, vi } from "vitest";
import { driverFor } from "#test/drivers";
import { Emulator } from "../brother/emulator/emulator";
import { emulatorPort } from "../emulation/emulator";
import { systemClock } from "../clock";

vi.mock("node:fs/promises");

/** The status through a node that writes short, would block, and reads nothing while idle. */
function statusThrough({ id, modelId = null, major = 180 }) {
  const port = emulatorPort(new Emulator({ model: "QL-810W", medium: "29x90" }));
  let calls = 0;
  const sometimesBlock = () => {
    if (++calls % 3 === 0) throw Object.assign(new Error("try again"), { code: "EAGAIN" });
  };
  vi.mocked(stat).mockResolvedValue({ isCharacterDevice: () => true, rdev: (major << 8) | 1 });
  vi.mocked(open).mockReset();
  vi.mocked(open).mockResolvedValue({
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
    async close() {},
  });
  const text = (path) => (path === "/sys/class/usbmisc/lp1/device/ieee1284_id" ? id : "");
  const wiring = { clock: systemClock, kernel: { text, link: () => "1-1.2:1.0" } };
  return driverFor(
    { connection: { type: "device", path: "/dev/usb/lp1" }, wiring },
    { modelId },
  ).readStatus();
}

it.each([
  { id: "MFG:Brother;CMD:PT-CBP;MDL:QL-810W;CLS:PRINTER;" },
  { id: "MANUFACTURER:Brother;MODEL:QL-810Wc;", modelId: "QL-810W" },
])("talks through the node of $id", async (node) => {
  expect(await statusThrough(node)).toMatchObject({ modelId: "QL-810W", mediumId: "29x90", faults: [] });
});

it.each([
  { id: "MFG:EPSON;CMD:ESCPL2;MDL:QL-810W;", fault: "wrong_device" },
  { id: "MFG:Brother;CMD:PJL,PCL;MDL:HL-L2350DW series;", modelId: "QL-810W", fault: "wrong_device" },
  { id: "MFG:Brother;MDL:QL-700;", modelId: "QL-810W", fault: "wrong_device" },
  { id: "MFG:DYMO;MDL:LabelWriter 450;", fault: "wrong_device" },
  { id: "MFG:DYMO;MDL:LabelWriter 550;", modelId: "LW-450", fault: "wrong_device" },
  { id: "MFG:Brother;MDL:QL-810W;", modelId: "ZPL-203", fault: "wrong_device" },
  { id: "", fault: "wrong_device" },
  { id: "MFG:Brother;MDL:TD-4210D;", fault: "unsupported_model" },
  { id: "MFG:Brother;MDL:QL-810W;", major: 1, fault: "printer_offline" },
])("does not open a node with $id behind it: $fault", async ({ fault, ...node }) => {
  expect(await statusThrough(node)).toMatchObject({ faults: [fault] });
  expect(open).not.toHaveBeenCalled();
});
