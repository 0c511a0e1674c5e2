import QRCode from "qrcode";
import { type Bitmap, blankBitmap, enlarge, paste } from "@/bitmap/bitmap";
import { LabelError } from "./label-error";
import type { Size } from "./surface";

const QUIET_MODULES = 4;
/** A thermal head cannot keep single dots apart well enough to scan. */
const MIN_MODULE_DOTS = 2;
/** Below this, a larger module helps a scanner more than stronger error correction does. */
const COMFORTABLE_MODULE_DOTS = 4;

export interface QrRoom extends Size {
  /** Blank medium above and below the room, which counts towards the quiet zone. */
  blankAbove: number;
}

/** The largest code that fits the room with its quiet zone, each module a whole number of dots. */
export function drawQr(value: string, room: QrRoom): Bitmap | null {
  const [strong, weak] = [fit(value, "M", room), fit(value, "L", room)];
  const chosen =
    strong && strong.module >= Math.min(COMFORTABLE_MODULE_DOTS, weak?.module ?? 0) ? strong : weak;
  if (!chosen) return null;
  const { modules, module, quiet } = chosen;
  const code = enlarge(modules, module, module);
  const bitmap = blankBitmap(code.width + 2 * quiet.width, code.height + 2 * quiet.height);
  paste(bitmap, code, quiet.width, quiet.height);
  return bitmap;
}

export function qrDoesNotFit(value: string, mediumName: string, field?: string): LabelError {
  return new LabelError(
    "label_does_not_fit",
    `A QR code of ${value.length} characters would be too fine to scan on ${mediumName}. ` +
      "Shorten its content or load a wider roll.",
    field,
  );
}

function fit(
  value: string,
  level: "L" | "M",
  room: QrRoom,
): { modules: Bitmap; module: number; quiet: Size } | null {
  const modules = encode(value, level);
  if (!modules) return null;
  const widest = Math.floor(room.width / (modules.width + 2 * QUIET_MODULES));
  for (let module = widest; module >= MIN_MODULE_DOTS; module--) {
    const width = QUIET_MODULES * module;
    const height = Math.max(module, width - room.blankAbove);
    if (modules.height * module + 2 * height <= room.height)
      return { modules, module, quiet: { width, height } };
  }
  return null;
}

/** Null where no QR code holds that much. */
function encode(value: string, errorCorrectionLevel: "L" | "M"): Bitmap | null {
  try {
    const { size, data } = QRCode.create(value, { errorCorrectionLevel }).modules;
    return { width: size, height: size, dots: data };
  } catch {
    return null;
  }
}
