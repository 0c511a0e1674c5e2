import { emulatorPort } from "@/printer/emulation/emulator";

export const VENDORS = { Brother: 0x04f9, DYMO: 0x0922, Zebra: 0x0a5f };
const INTERFACE = "/sys/bus/usb/devices/1-1.2:1.0";
const ENDPOINTS = [
  { endpointNumber: 1, direction: "in", type: "bulk" },
  { endpointNumber: 2, direction: "out", type: "bulk" },
];

/**
 * The emulator behind the `usb` package, with the kernel's view of it. Reads come in odd pieces and writes fall
 * short, as on a bus. As in that package, a detach takes the interface from anybody, and nothing can be released
 * while a transfer is pending.
 */
export function simulatedUsb(emulator) {
  const { make, dpi } = emulator.model;
  const port = emulatorPort(emulator);
  const trouble = {
    editorLite: false,
    permissionDenied: false,
    busy: false,
    unplugged: false,
    nodeInUse: false,
  };
  /** `holder` is "usblp", the handle that has claimed the interface, or null. */
  const socket = { holder: "usblp", written: [], claimError: undefined, productId: undefined };
  let plugging = 0;
  let unread = new Uint8Array(0);
  const replug = () => {
    plugging++;
    socket.holder = "usblp";
  };
  emulator.on("power", replug);

  function device() {
    const pluggedAs = plugging;
    let pending = 0;
    async function transfer(work) {
      if (pluggedAs !== plugging) throw new Error("transfer error: Disconnected");
      if (socket.holder !== handle) throw new Error("transfer error: endpoint not found");
      pending++;
      return work().finally(() => pending--);
    }
    const unlessPending = (work) => () => {
      if (pending > 0) throw new Error("The object is already borrowed");
      work();
      return Promise.resolve();
    };
    const handle = {
      vendorId: VENDORS[make],
      productId:
        socket.productId ?? emulator.model[trouble.editorLite ? "editorLiteUsbId" : "usbId"] ?? 0x0120,
      productName: make === "Zebra" ? `ZTC ZD421-${dpi}dpi ZPL` : "PT-9999",
      serialNumber: "000G1Z234567",
      bus: "001",
      ports: [1, 2],
      configuration: {
        configurationValue: 1,
        interfaces: [{ interfaceNumber: 0, alternate: { interfaceClass: 7, endpoints: ENDPOINTS } }],
      },
      async open() {
        if (trouble.permissionDenied) throw new Error("open error: permission denied (os error 13)");
      },
      close: unlessPending(() => undefined),
      detachKernelDriver: async () => void (socket.holder = null),
      attachKernelDriver: async () => void (socket.holder ??= "usblp"),
      async claimInterface() {
        if (socket.claimError) throw new Error(`claimInterface error: ${socket.claimError}`);
        if (socket.holder || trouble.busy) throw new Error("claimInterface error: interface is busy");
        socket.holder = handle;
      },
      releaseInterface: unlessPending(() => socket.holder === handle && (socket.holder = null)),
      transferIn: () =>
        transfer(async () => {
          if (unread.length === 0) unread = await port.read();
          const piece = Uint8Array.from(unread.subarray(0, 20));
          unread = unread.subarray(20);
          return { status: "ok", data: new DataView(piece.buffer) };
        }),
      transferOut: (_endpoint, bytes) =>
        transfer(async () => {
          const taken = bytes.subarray(0, 3000);
          socket.written = [...socket.written.slice(-9), taken];
          await port.write(taken);
          return { status: "ok", bytesWritten: taken.length };
        }),
    };
    return handle;
  }

  const driver = () => (trouble.busy || socket.holder?.productId ? "usbfs" : (socket.holder ?? ""));
  return {
    trouble,
    socket,
    replug,
    usb: async () => (emulator.powered && !trouble.unplugged ? [device()] : []),
    kernel: {
      text: () => "",
      link: (path) => (path === `${INTERFACE}/driver` ? driver() : ""),
      list: (path) => (path === `${INTERFACE}/usbmisc` ? ["lp0"] : []),
      isInUse: (node) => node === "/dev/usb/lp0" && trouble.nodeInUse,
    },
  };
}
