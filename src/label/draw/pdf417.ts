import type { Bitmap } from "@/bitmap/bitmap";
import type { Encoders } from "./encoders";
import { type CodeRoom, COMFORTABLE_MODULE_DOTS, drawMatrix, fitMatrix } from "./qr";

/** In modules. Start, stop and the two row indicators frame the columns of data. */
const COLUMN = 17;
const FRAME = 69;
const ROW = 3;
const MAX_COLUMNS = 30;
const ROWS = { min: 3, max: 90 };

/** PDF417 trades rows for columns. It keeps as near its usual shape as the room and a good module allow. */
export function pdf417Drawer(
  value: string,
  quiet: number,
  { matrix }: Encoders,
): (room: CodeRoom) => Bitmap | null {
  const usual = matrix("pdf417", value);
  if (!usual) return () => null;
  const usualColumns = (usual.width - FRAME) / COLUMN;
  const codewords = (usualColumns * usual.height) / ROW;
  return (room) => {
    const shapes = Array.from({ length: MAX_COLUMNS }, (_, index) => {
      const columns = index + 1;
      const rows = Math.max(ROWS.min, Math.ceil(codewords / columns));
      const outline = { ...usual, width: FRAME + columns * COLUMN, height: rows * ROW };
      const module = rows > ROWS.max ? 0 : (fitMatrix(outline, quiet, room)?.module ?? 0);
      return { columns, module: Math.min(module, COMFORTABLE_MODULE_DOTS) };
    });
    const oddness = ({ columns }: { columns: number }): number => Math.abs(columns - usualColumns);
    const [best] = shapes.sort((a, b) => b.module - a.module || oddness(a) - oddness(b));
    if (!best?.module) return null;
    const modules = oddness(best) ? matrix("pdf417", value, { columns: best.columns }) : usual;
    return drawMatrix(fitMatrix(modules, quiet, room));
  };
}
