import clsx from "clsx";
import { type ReactNode, useEffect, useState } from "react";
import { ErrorNotice } from "../ui/states";
import { LabelPicture, type Picture, sizeOf } from "./label-picture";

const TYPING_PAUSE_MS = 150;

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
  query: { data?: Picture; error: { message: string } | null };
  /** It shows sample values, and not what would print. */
  sample?: boolean;
  children?: ReactNode;
}

export function Preview({ query: { data, error }, sample, children }: Props): ReactNode {
  return (
    <section
      aria-label="Preview"
      className="grid min-h-44 grid-cols-1 content-center justify-items-center gap-3 rounded-xl bg-sunken p-5 lg:min-h-80"
    >
      <ErrorNotice error={error} />
      {data && !error && (
        <>
          <div className={clsx("flex w-full justify-center", sample && "[&_img]:opacity-30")}>
            <LabelPicture picture={data} alt={sample ? "An example label" : "The label as it will print"} />
          </div>
          <p className="text-center text-xs text-muted">
            {sample && "Example · "}
            {sizeOf(data)} on {data.media_name}
          </p>
        </>
      )}
      {children}
    </section>
  );
}
