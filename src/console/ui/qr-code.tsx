import { create } from "qrcode";
import type { ReactNode } from "react";

const QUIET = 4;

/** Black on white in any colour scheme, since not every camera reads the reverse. */
export default function QrCode({ label, text }: { label: string; text: string }): ReactNode {
  const { size, data } = create(text).modules;
  const path = Array.from(data, (dark, at) => (dark ? `M${at % size} ${Math.floor(at / size)}h1v1h-1z` : ""));
  const side = size + 2 * QUIET;
  return (
    <svg
      role="img"
      aria-label={label}
      viewBox={`${-QUIET} ${-QUIET} ${side} ${side}`}
      className="mx-auto size-52 rounded-lg bg-white"
    >
      <path d={path.join("")} fill="black" shapeRendering="crispEdges" />
    </svg>
  );
}
