import "server-only";
import { constants, type Stats } from "node:fs";
import { type FileHandle, open, stat } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import type { Kernel } from "./kernel";
import { NO_BYTES, type Port } from "./port";

export const DEVICE_NODE_PATH = /^\/dev\/(usb\/lp|usblp)\d{1,3}$/;

const USB_MAJOR = 180;
const RETRY_MS = 10;

export function isUsblpNode(stats: Pick<Stats, "isCharacterDevice" | "rdev">): boolean {
  return stats.isCharacterDevice() && ((stats.rdev >> 8) & 0xfff) === USB_MAJOR;
}

/** What is behind a node at the moment. The numbers go to printers in the order in which they are switched on. */
export interface NodeDevice {
  socket: string;
  /** Its IEEE 1284 device id. */
  deviceId: string;
}

/** Null unless the path leads to a Linux `usblp` node. */
export async function deviceBehind(path: string, kernel: Kernel): Promise<NodeDevice | null> {
  const stats = await stat(path).catch(() => null);
  if (!stats || !isUsblpNode(stats)) return null;
  const link = `/sys/class/usbmisc/lp${stats.rdev & 0xff}/device`;
  return { socket: kernel.link(link).replace(/:.*/, ""), deviceId: kernel.text(`${link}/ieee1284_id`) };
}

export async function openDeviceNode(path: string): Promise<Port> {
  // A blocking write would hold one of Node's four worker threads for as long as a label prints.
  return devicePort(await open(path, constants.O_RDWR | constants.O_NONBLOCK));
}

export function devicePort(handle: FileHandle): Port {
  return {
    async write(bytes) {
      for (let sent = 0; sent < bytes.length;) {
        const written = (await handle.write(bytes, sent).catch(unlessWouldBlock))?.bytesWritten ?? 0;
        if (written === 0) await sleep(RETRY_MS);
        sent += written;
      }
    },
    async read() {
      // Zero bytes is how an idle printer answers. It is not the end of the file.
      const result = await handle.read(Buffer.alloc(64), 0, 64, null).catch(unlessWouldBlock);
      return result ? result.buffer.subarray(0, result.bytesRead) : NO_BYTES;
    },
    close: () => handle.close().catch(() => undefined),
  };
}

function unlessWouldBlock(error: NodeJS.ErrnoException): undefined {
  if (error.code !== "EAGAIN") throw error;
}
