import "server-only";
import { type Fault, FaultError } from "../faults";
import type { Kernel } from "./kernel";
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
  productName?: string | null;
  bus: string;
  ports: readonly number[];
  configuration?: { configurationValue: number; interfaces: readonly UsbInterface[] } | null;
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

/** Reading one of its names opens the device on some systems, which may not be allowed. */
export function nameOf(device: UsbDevice, name: "serialNumber" | "productName"): string | null {
  try {
    return device[name] ?? null;
  } catch {
    return null;
  }
}

/** Where it is plugged in, as Linux names it: `1-1.2`. */
export function socketOf({ bus, ports }: UsbDevice): string {
  return `${bus.replace(/^0+(?=\d)/, "")}-${ports.join(".")}`;
}

/**
 * The library's detach takes an interface from whoever has it, also from another program in mid-job. So it is
 * for the kernel's own printer driver alone, and only while nobody prints through that.
 */
async function detachUsblp(device: UsbDevice, interfaceNumber: number, kernel: Kernel): Promise<void> {
  const configuration = device.configuration?.configurationValue;
  const folder = `/sys/bus/usb/devices/${socketOf(device)}:${configuration}.${interfaceNumber}`;
  const driver = kernel.link(`${folder}/driver`);
  if (!driver) return;
  const inUse = (): boolean =>
    kernel.list(`${folder}/usbmisc`).some((lp) => kernel.isInUse(`/dev/usb/${lp}`));
  if (driver !== "usblp" || inUse()) throw new FaultError("device_busy");
  await device.detachKernelDriver(interfaceNumber);
}

/** `asDisk` is the fault of a device that offers no printer. */
export async function openUsb(device: UsbDevice, kernel: Kernel, asDisk: Fault = "disk_mode"): Promise<Port> {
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
    if (!printer || input === undefined || output === undefined) throw new FaultError(asDisk);

    await detachUsblp(device, printer.interfaceNumber, kernel);
    await device.claimInterface(printer.interfaceNumber);
    return usbPort(device, printer.interfaceNumber, input, output);
  } catch (error) {
    await quietly(() => device.close());
    throw error;
  }
}

/** The library throws at once in some cases, and rejects in others. */
async function quietly(call: () => Promise<unknown>): Promise<void> {
  try {
    await call();
  } catch {
    // The device is gone, or the system has no such thing.
  }
}

function usbPort(device: UsbDevice, interfaceNumber: number, input: number, output: number): Port {
  const pending = { reads: new Set<Promise<unknown>>(), writes: new Set<Promise<unknown>>() };
  let closed = false;

  async function transfer<Result>(kind: keyof typeof pending, start: () => Promise<Result>): Promise<Result> {
    if (closed) throw new Error("The port is closed");
    const running = start();
    pending[kind].add(running);
    return running.finally(() => pending[kind].delete(running));
  }

  /** While a transfer is pending, the library refuses to release anything. */
  async function release(): Promise<void> {
    await Promise.allSettled([...pending.reads, ...pending.writes]);
    await quietly(() => device.releaseInterface(interfaceNumber));
    await quietly(() => device.attachKernelDriver(interfaceNumber));
    await quietly(() => device.close());
  }

  return {
    async write(bytes) {
      for (let sent = 0; sent < bytes.length;) {
        const rest = Uint8Array.from(bytes.subarray(sent));
        const result = await transfer("writes", () => device.transferOut(output, rest, WRITE_TIMEOUT_MS));
        if (result.status !== "ok" || result.bytesWritten <= 0)
          throw new Error("The printer refused the data");
        sent += result.bytesWritten;
      }
    },
    async read() {
      try {
        const { data } = await transfer("reads", () =>
          device.transferIn(input, PACKET_BYTES, READ_TIMEOUT_MS),
        );
        return data ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength) : NO_BYTES;
      } catch (error) {
        // The library reports a read that timed out as a cancelled transfer.
        if (/cancel|timed? ?out/i.test(String(error))) return NO_BYTES;
        throw error;
      }
    },
    async close() {
      closed = true;
      const released = release();
      // A write cannot be called off, and may hang for minutes. The release then follows by itself.
      if (pending.writes.size === 0) await released;
    },
  };
}
