import { emulatorPort } from "@/printer/brother/emulator/virtual-driver";

/** A WebUSB device with the emulator behind it. Reads come in odd pieces and writes fall short, as on a bus. */
export function fakeUsbPrinter(emulator, serial = "000G1Z234567") {
  const port = emulatorPort(emulator);
  const trouble = { editorLite: false, permissionDenied: false, busy: false };
  let plugging = 0;
  let unread = new Uint8Array(0);
  emulator.on("power", () => plugging++);

  function device() {
    const pluggedAs = plugging;
    let kernelDriver = true;
    let claimed = false;
    const transfer = (endpoint, expected) => {
      if (pluggedAs !== plugging) throw new Error("transfer error: device disconnected");
      if (!claimed || endpoint !== expected) throw new Error("transfer error: endpoint not found");
    };
    const endpoints = [
      { endpointNumber: 1, direction: "in", type: "bulk" },
      { endpointNumber: 2, direction: "out", type: "bulk" },
    ];
    return {
      vendorId: 0x04f9,
      productId: trouble.editorLite ? emulator.model.editorLiteUsbId : emulator.model.usbId,
      serialNumber: serial,
      configuration: { interfaces: [{ interfaceNumber: 0, alternate: { interfaceClass: 7, endpoints } }] },
      async open() {
        if (trouble.permissionDenied) throw new Error("open error: permission denied (os error 13)");
      },
      async close() {},
      async detachKernelDriver() {
        kernelDriver = false;
      },
      async attachKernelDriver() {},
      async claimInterface() {
        if (kernelDriver || trouble.busy) throw new Error("claimInterface error: interface is busy");
        claimed = true;
      },
      async releaseInterface() {
        claimed = false;
      },
      async transferIn(endpoint) {
        transfer(endpoint, 1);
        if (unread.length === 0) unread = await port.read();
        const piece = Uint8Array.from(unread.subarray(0, 20));
        unread = unread.subarray(20);
        return { status: "ok", data: new DataView(piece.buffer) };
      },
      async transferOut(endpoint, bytes) {
        transfer(endpoint, 2);
        const taken = bytes.subarray(0, 3000);
        await port.write(taken);
        return { status: "ok", bytesWritten: taken.length };
      },
    };
  }
  return { trouble, bus: async () => (emulator.powered ? [device()] : []) };
}
