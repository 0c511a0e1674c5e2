import "server-only";
import { FaultError } from "../faults";
import { NO_BYTES, type Port } from "./port";

interface UsbInterface {
  interfaceNumber: number;
  alternate: {
    interfaceClass: number;
    endpoints: readonly { endpointNumber: number; direction: string; type: string }[];
  };
}

/** The part of WebUSB that we use, with the `usb` package's timeout argument and kernel driver calls. */
export interface UsbDevice {
  vendorId: number;
  productId: number;
  serialNumber?: string | null;
  configuration?: { interfaces: readonly UsbInterface[] } | null;
  open(): Promise<void>;
  close(): Promise<void>;
  selectConfiguration(value: number): Promise<void>;
  claimInterface(number: number): Promise<void>;
  releaseInterface(number: number): Promise<void>;
  detachKernelDriver(number: number): Promise<void>;
  attachKernelDriver(number: number): Promise<void>;
  transferIn(endpoint: number, length: number, timeoutMs?: number): Promise<{ data?: DataView }>;
  transferOut(
    endpoint: number,
    bytes: Uint8Array<ArrayBuffer>,
    timeoutMs?: number,
  ): Promise<{ bytesWritten: number; status?: string }>;
}

export type UsbBus = () => Promise<UsbDevice[]>;

const PRINTER_CLASS = 7;
const PACKET_BYTES = 64;
const READ_TIMEOUT_MS = 100;
/** A transfer that timed out cannot be resumed, so it has to outlast any cooling pause. */
const WRITE_TIMEOUT_MS = 20 * 60_000;

/** Loaded on first use and polled: without a USB bus, the library's hot-plug events end the process. */
export const systemUsb: UsbBus = async () => {
  try {
    const { WebUSB } = await import("usb");
    return await new WebUSB({ allowAllDevices: true }).getDevices();
  } catch {
    return [];
  }
};

/** Reading the serial number opens the device on some systems, which may not be allowed. */
export function serialOf(device: UsbDevice): string | null {
  try {
    return device.serialNumber ?? null;
  } catch {
    return null;
  }
}

export async function openUsb(device: UsbDevice): Promise<Port> {
  await device.open();
  try {
    if (!device.configuration) await device.selectConfiguration(1);
    const printer = device.configuration?.interfaces.find(
      (i) => i.alternate.interfaceClass === PRINTER_CLASS,
    );
    const bulk = (direction: string): number | undefined =>
      printer?.alternate.endpoints.find((e) => e.type === "bulk" && e.direction === direction)
        ?.endpointNumber;
    const [input, output] = [bulk("in"), bulk("out")];
    if (!printer || input === undefined || output === undefined) throw new FaultError("editor_lite_mode");

    // This fails where no kernel driver is attached. If one stays, the claim says so.
    await device.detachKernelDriver(printer.interfaceNumber).catch(() => undefined);
    await device.claimInterface(printer.interfaceNumber);
    return usbPort(device, printer.interfaceNumber, input, output);
  } catch (error) {
    await device.close().catch(() => undefined);
    throw error;
  }
}

function usbPort(device: UsbDevice, interfaceNumber: number, input: number, output: number): Port {
  return {
    async write(bytes) {
      for (let sent = 0; sent < bytes.length;) {
        const result = await device.transferOut(
          output,
          Uint8Array.from(bytes.subarray(sent)),
          WRITE_TIMEOUT_MS,
        );
        if (result.status !== "ok" || result.bytesWritten <= 0)
          throw new Error("The printer refused the data");
        sent += result.bytesWritten;
      }
    },
    async read() {
      try {
        const { data } = await device.transferIn(input, PACKET_BYTES, READ_TIMEOUT_MS);
        return data ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength) : NO_BYTES;
      } catch (error) {
        // The library reports a read that timed out as a cancelled transfer.
        if (/cancel|timed? ?out/i.test(String(error))) return NO_BYTES;
        throw error;
      }
    },
    async close() {
      await device.releaseInterface(interfaceNumber).catch(() => undefined);
      await device.attachKernelDriver(interfaceNumber).catch(() => undefined);
      await device.close().catch(() => undefined);
    },
  };
}
