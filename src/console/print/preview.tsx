import clsx from "clsx";
import { type ReactNode, useEffect, useState } from "react";
import { ErrorNotice, Notice } from "../ui/states";
import { LabelPicture, type Picture, sizeOf } from "./label-picture";

const TYPING_PAUSE_MS = 150;
const STRIP_PIXELS_PER_MM = 2.5;

const isStrip = ({ width_mm, height_mm }: Picture): boolean => width_mm > 150 && width_mm > 4 * height_mm;

/** The value once it has stopped changing. */
export function useSettled<Value>(value: Value): Value {
  const [settled, setSettled] = useState({ value, text: JSON.stringify(value) });
  const text = JSON.stringify(value);
  useEffect(() => {
    if (text === settled.text) return;
    const timer = setTimeout(() => setSettled({ value, text }), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [value, text, settled.text]);
  return settled.value;
}

interface Props {
  query: {
    data?: Picture & { mismatch?: string | null };
    error: { message: string } | null;
    failureReason?: { message: string } | null;
    isPlaceholderData?: boolean;
  };
  /** It shows sample values, and not what would print. */
  sample?: boolean;
  children?: ReactNode;
}

export function Preview({ query, sample: asked, children }: Props): ReactNode {
  const { data, isPlaceholderData } = query;
  // While a query tries again it has no error, and the picture would be that of earlier words.
  const error = query.error ?? ((isPlaceholderData && query.failureReason) || null);
  // The last picture stays until the next is drawn, and an example is one for as long.
  const [sample, setSample] = useState(asked);
  if (data && !isPlaceholderData && sample !== asked) setSample(asked);
  return (
    <section
      aria-label="Preview"
      className="grid min-h-36 grid-cols-1 content-center justify-items-center gap-3 rounded-xl bg-sunken p-4 lg:min-h-80"
    >
      <ErrorNotice error={error} />
      {data && !error && (
        <>
          {/* A long strip scrolls sideways, rather than shrink to a line. */}
          <div
            tabIndex={isStrip(data) ? 0 : undefined}
            className={clsx("w-full", isStrip(data) && "overflow-x-auto p-1")}
          >
            <div
              style={{ minWidth: isStrip(data) ? data.width_mm * STRIP_PIXELS_PER_MM : undefined }}
              className={clsx("flex justify-center", sample && "[&_img]:opacity-30")}
            >
              <LabelPicture picture={data} alt={sample ? "An example label" : "The label as it will print"} />
            </div>
          </div>
          <p className="text-center text-xs text-muted">
            {sample && "Example · "}
            {sizeOf(data)} on {data.media_name}
          </p>
          {data.mismatch && <Notice>{data.mismatch}</Notice>}
        </>
      )}
      {children}
    </section>
  );
}
