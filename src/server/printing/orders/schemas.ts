import { z } from "zod";
import type { Content } from "@/label/document";
import { templateDefinition } from "@/label/template/template";
import { JobState } from "@/server/core/database/generated/enums";
import { id } from "@/server/core/schemas";
import { lookup } from "../inventory/app";
import { adjustments } from "../printers/settings";
import { givenData } from "./row";

export const printOptions = z.strictObject({
  copies: z.int().min(1).max(100).default(1),
  auto_cut: z.boolean().default(true).describe("Cut after every label."),
  half_cut: z.boolean().default(false).describe("Between labels, cut through the label but not its backing."),
  chain: z.boolean().default(false).describe("Neither feed nor cut after the last label, which saves tape."),
  high_resolution: z.boolean().default(false).describe("Twice as many lines along the roll."),
  ...adjustments.partial().shape,
});

export type PrintOptions = z.infer<typeof printOptions>;

export const priority = z.int().min(-100).max(100).describe("Higher prints first.");

/** Where and how a job prints, whatever it is made from. */
export const placement = z.strictObject({
  printer: id.optional().describe("Id or slug. Left out: the default printer, or the caller's only one."),
  media: id
    .optional()
    .describe("The only roll it may print on. Left out, the label is fitted to the loaded one."),
  on_tape_mismatch: z.enum(["fail", "queue"]).default("fail"),
  priority: priority.default(0),
  idempotency_key: z.string().min(1).max(255).optional().describe("The same as the Idempotency-Key header."),
});

export type Placement = z.infer<typeof placement> & { options: PrintOptions };

export const printRequest = placement.extend({
  template_id: id.nullish().describe("A template's key, or a gallery design such as `gallery:freezer`."),
  definition: templateDefinition
    .optional()
    .describe("A design that is not saved, in place of `template_id`."),
  data: givenData.default({}),
  lookup: lookup.optional().describe("Fills the template from an inventory app. `data` goes before it."),
  options: printOptions.prefault({}),
});

export type PrintRequest = z.infer<typeof printRequest>;

export const feeding = placement.pick({ idempotency_key: true }).extend({
  id,
  cut: z.boolean().default(true).describe("False only feeds."),
});

export const accepted = z.object({ job_id: z.string(), status: z.enum(JobState), printer_id: z.string() });

export type Accepted = z.infer<typeof accepted>;

/** A request to print, whichever way it came in. */
export interface Order extends Placement {
  content: Content;
  templateKey?: string;
  retryOf?: string;
  /** As the caller sent it. A repeat under the same idempotency key has to equal it. */
  request: object;
}

export interface Upload {
  bytes: Uint8Array<ArrayBuffer>;
  name: string | null;
}
