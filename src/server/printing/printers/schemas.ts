import { v5 } from "uuid";
import { z } from "zod";
import type { Connection } from "@/printer/driver";
import { findModel } from "@/printer/families";
import type { Medium, Model } from "@/printer/model";
import { DEVICE_NODE_PATH } from "@/printer/transports/device-node";
import type { Printer } from "@/server/core/database/generated/client";
import { parseAddress } from "@/server/core/network/address";
import { id, name, slug } from "@/server/core/schemas";
import { printerSettings, range, toTunable, tunable } from "./settings";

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
    margins_mm: z
      .object({ left: z.number(), right: z.number(), lead: z.number(), trail: z.number() })
      .describe("What cannot be printed, with the leading edge at the top. They need not be equal."),
    two_colour: z.boolean(),
    high_resolution: z.boolean(),
    direction: z.enum(["across", "along"]).describe("The way text runs on it."),
  })
  .meta({ id: "Medium" });

export function toMedium(row: Medium, { dpi }: Model): z.infer<typeof medium> {
  const mm = (lines: number): number => Math.round((lines * 254) / dpi) / 10;
  const fine = (dots: number): number => Math.round((dots * 2540) / dpi) / 100;
  const { left, right, lead, trail } = row.margins;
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
    margins_mm: { left: fine(left), right: fine(right), lead: fine(lead), trail: fine(trail) },
    two_colour: row.twoColour,
    high_resolution: row.highResolution,
    direction: row.direction,
  };
}

export const model = z.object({
  id: z.string(),
  make: z.string(),
  dpi: z.int(),
  half_cut: z.boolean(),
  cut_every: z.boolean(),
  experimental: z.boolean(),
  reports_media: z.boolean().describe("Otherwise a printer's `media` says what is loaded."),
  reports_cover: z.boolean(),
  uses_snmp: z.boolean().describe("Otherwise a connection's `snmp` has no effect."),
  foot_first: z.boolean().describe("Its nudges count with the edge that comes out last at the top."),
  settings: tunable,
  media: z.array(medium),
  custom_media: z
    .object({ width_mm: range, length_mm: range })
    .nullable()
    .describe("It also takes `custom-<width>x<length>` within these limits."),
});

export function toModel(row: Model): z.infer<typeof model> {
  const { id, make, dpi, experimental, custom } = row;
  return {
    id,
    make,
    dpi,
    experimental,
    half_cut: row.halfCut,
    cut_every: row.cutEvery,
    reports_media: row.tellsRoll,
    reports_cover: row.tellsCover,
    uses_snmp: row.usesSnmp,
    foot_first: row.footFirst ?? false,
    settings: toTunable(row),
    media: row.media.map((one) => toMedium(one, row)),
    custom_media: custom ? { width_mm: custom.widthMm, length_mm: custom.lengthMm } : null,
  };
}

/** Label Printer Hub derived a printer's id from its model and its address. That id names it here too. */
export function formerIdOf(printer: Printer): string | null {
  const connection = connectionOf(printer);
  if (connection.type !== "tcp") return null;
  const address = `${printer.model?.toLowerCase()}|${connection.host}|${connection.port ?? 9100}`;
  return v5(address, "6f1b3c7e-9d6a-4f48-9a8c-d4e0e1c5a3b2");
}
