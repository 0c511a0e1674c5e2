import { v5 } from "uuid";
import { z } from "zod";
import type { Connection, Medium, Model } from "@/printer/driver";
import { findModel } from "@/printer/families";
import { DEVICE_NODE_PATH } from "@/printer/transports/device-node";
import type { Printer } from "@/server/core/database/generated/client";
import { parseAddress } from "@/server/core/network/address";
import { id, name, slug } from "@/server/core/schemas";

const port = z.int().min(1).max(65535);

const host = z
  .string()
  .trim()
  .max(253, { abort: true })
  .refine(
    (text) => parseAddress(text) !== null || /^([\w-]+\.)*[\w-]*[a-z][\w-]*\.?$/i.test(text),
    "must be an IP address or a host name, without http:// or a port",
  );

export const connection = z
  .discriminatedUnion("type", [
    z.strictObject({ type: z.literal("virtual") }),
    z.strictObject({ type: z.literal("usb"), serial: z.string().trim().min(1).max(100).optional() }),
    z.strictObject({
      type: z.literal("device"),
      path: z.string().regex(DEVICE_NODE_PATH, "must be a node such as /dev/usb/lp0"),
    }),
    z.strictObject({
      type: z.literal("tcp"),
      host,
      port: port.optional(),
      snmp: z
        .union([
          z.literal(false),
          z.strictObject({
            port: port.optional(),
            community: z.string().min(1).max(100).optional().describe("Never shown again."),
          }),
        ])
        .optional(),
    }),
  ])
  .meta({ id: "Connection" });

export function connectionOf(printer: Pick<Printer, "connection">): Connection {
  return connection.parse(printer.connection);
}

export function isVirtual(printer: Pick<Printer, "connection">): boolean {
  return connectionOf(printer).type === "virtual";
}

const nudge = z.number().min(-10).max(10);

/** A printer's settings that a job can replace. */
export const adjustments = z.strictObject({
  nudge_across_mm: nudge.describe("Moves the print to the right, with the label's leading edge at the top."),
  nudge_along_mm: nudge.describe("Moves the print away from the label's leading edge."),
  cut_every: z.int().min(1).max(99).describe("Cut after every so many labels of a job."),
  mirror: z.boolean().describe("For clear tape that is read from behind."),
});

export const printerSettings = adjustments
  .extend({ keep_awake: z.boolean().describe("Ask for its status also while nothing is to be printed.") })
  .meta({ id: "PrinterSettings" });

export type PrinterSettings = z.infer<typeof printerSettings>;

const USUAL_SETTINGS = {
  nudge_across_mm: 0,
  nudge_along_mm: 0,
  cut_every: 1,
  mirror: false,
  keep_awake: true,
};

export function settingsOf({ settings }: Pick<Printer, "settings">): PrinterSettings {
  return printerSettings.parse(Object.assign({}, USUAL_SETTINGS, settings));
}

export const newPrinter = z.strictObject({
  slug,
  name,
  model: id
    .refine((text) => findModel(text), "is not a known model. /api/models lists them")
    .overwrite((text) => findModel(text)?.id ?? text)
    .nullish(),
  media: id.nullish(),
  connection,
  settings: printerSettings.partial().optional().describe("Those left out stay as they are."),
  is_default: z.boolean().optional().describe("Takes the jobs that name no printer."),
});

export const printerChanges = newPrinter.partial().extend({ id });

export const medium = z
  .object({
    id: z.string(),
    name: z.string(),
    form: z.enum(["continuous", "die-cut", "round"]),
    parts: z.array(z.string()),
    width_mm: z.number(),
    length_mm: z.number().nullable(),
    print_area_dots: z.int(),
    min_length_mm: z.number(),
    max_length_mm: z.number(),
    two_colour: z.boolean(),
    high_resolution: z.boolean(),
    direction: z.enum(["across", "along"]).describe("The way text runs on it."),
  })
  .meta({ id: "Medium" });

export function toMedium(row: Medium, { dpi }: Model): z.infer<typeof medium> {
  const mm = (lines: number): number => Math.round((lines * 254) / dpi) / 10;
  return {
    id: row.id,
    name: row.name,
    form: row.form,
    parts: [...row.parts],
    width_mm: row.widthMm,
    length_mm: row.lengthMm,
    print_area_dots: row.printDots,
    min_length_mm: mm(row.minLines),
    max_length_mm: mm(row.maxLines),
    two_colour: row.twoColour,
    high_resolution: row.highResolution,
    direction: row.direction,
  };
}

export const model = z.object({
  id: z.string(),
  dpi: z.int(),
  half_cut: z.boolean(),
  cut_every: z.boolean(),
  experimental: z.boolean(),
  media: z.array(medium),
});

export function toModel(row: Model): z.infer<typeof model> {
  const { id, dpi, experimental } = row;
  return {
    id,
    dpi,
    experimental,
    half_cut: row.halfCut,
    cut_every: row.cutEvery,
    media: row.media.map((one) => toMedium(one, row)),
  };
}

/** Label Printer Hub derived a printer's id from its model and its address. That id names it here too. */
export function formerIdOf(printer: Printer): string | null {
  const connection = connectionOf(printer);
  if (connection.type !== "tcp") return null;
  const address = `${printer.model?.toLowerCase()}|${connection.host}|${connection.port ?? 9100}`;
  return v5(address, "6f1b3c7e-9d6a-4f48-9a8c-d4e0e1c5a3b2");
}
