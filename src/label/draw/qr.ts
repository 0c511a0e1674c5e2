import QRCode from "qrcode";
import { type Bitmap, blankBitmap, enlarge, paste } from "@/bitmap/bitmap";
import type { Size } from "../surface";
import { isAscii, loadEncoders } from "./encoders";

const QUIET_MODULES = 4;
/** A thermal head cannot keep single dots apart well enough to scan. */
export const MIN_MODULE_DOTS = 2;
/** Below this, a larger module helps a scanner more than stronger error correction does. */
export const COMFORTABLE_MODULE_DOTS = 4;

export interface CodeRoom extends Size {
  /** Blank medium above and below the room, which counts towards the quiet zone. */
  blankAbove: number;
  /** The fewest dots to a module, where that is more than usual. */
  finest?: number;
}

export interface FittedMatrix {
  modules: Bitmap;
  module: number;
  quiet: Size;
}

/** Null where no QR code holds that much. */
type QrEncoder = (level: "L" | "M") => Bitmap | null;

/** `qrcode` is much the faster, but cannot announce UTF-8. */
export async function qrEncoder(value: string): Promise<QrEncoder> {
  if (isAscii(value)) return (level) => encodeAscii(value, level);
  const { matrix } = await loadEncoders();
  const made: Partial<Record<"L" | "M", Bitmap | null>> = {};
  return (eclevel) => (made[eclevel] ??= matrix("qrcode", value, { eclevel, suppresskanjimode: true }));
}

/** The largest code that fits the room with its quiet zone, each module a whole number of dots. */
export function drawQr(encode: QrEncoder, room: CodeRoom): Bitmap | null {
  const strong = fitMatrix(encode("M"), QUIET_MODULES, room);
  if (strong && strong.module >= COMFORTABLE_MODULE_DOTS) return drawMatrix(strong);
  const weak = fitMatrix(encode("L"), QUIET_MODULES, room);
  return drawMatrix(strong && strong.module >= (weak?.module ?? 0) ? strong : weak);
}

export function drawMatrix(fitted: FittedMatrix | null): Bitmap | null {
  if (!fitted) return null;
  const { modules, module, quiet } = fitted;
  const code = enlarge(modules, module, module);
  const bitmap = blankBitmap(code.width + 2 * quiet.width, code.height + 2 * quiet.height);
  paste(bitmap, code, quiet.width, quiet.height);
  return bitmap;
}

export function fitMatrix(modules: Bitmap | null, quietModules: number, room: CodeRoom): FittedMatrix | null {
  if (!modules) return null;
  const widest = Math.floor(room.width / (modules.width + 2 * quietModules));
  for (let module = widest; module >= (room.finest ?? MIN_MODULE_DOTS); module--) {
    const width = quietModules * module;
    const height = Math.max(module, width - room.blankAbove);
    if (modules.height * module + 2 * height <= room.height)
      return { modules, module, quiet: { width, height } };
  }
  return null;
}

function encodeAscii(value: string, errorCorrectionLevel: "L" | "M"): Bitmap | null {
  try {
    const { size, data } = QRCode.create(value, { errorCorrectionLevel }).modules;
    return { width: size, height: size, dots: data };
  } catch {
    return null;
  }
}
