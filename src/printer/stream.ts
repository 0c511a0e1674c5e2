import type { Label } from "@/bitmap/bitmap";

/** One label of a job that another program has encoded for a printer. */
export interface StreamPage {
  mediumId: string;
  dpi: number;
  /** It lies across the roll, and has the printable size. */
  label: Label;
  cut: { autoCut: boolean; every: number; halfCut: boolean; chain: boolean };
}

/** Its message is for whoever sent the stream. */
export class UnreadableStream extends Error {}

/** It may throw after its first pages, so print none until it has ended. */
export type StreamReader = (bytes: Uint8Array, modelId: string | null) => AsyncIterable<StreamPage>;
