import { randomBytes } from "node:crypto";
import { PDFDocument } from "pdf-lib";
import { pdfOf, shippingLabel } from "../test/pdfs";

const MEGABYTE = 2 ** 20;
const TOOLS = ["Cordless drill", "Torque wrench, long", "Café grinder", "Saw"];

export const rowAt = (at) => ({
  primary_id: `LH-${at}`,
  title: TOOLS[at % TOOLS.length],
  qr_payload: `https://example.com/a/${at}`,
});

export const itemAt = (at) => ({ template_id: "qr_two_lines", data: rowAt(at) });

/** A shop's export: the columns that print, and a long one that does not. */
export function csvOf(rows, megabytes = 0) {
  const notes = "Größe und Gewicht. ".repeat((megabytes * MEGABYTE) / rows / 21);
  const lines = Array.from({ length: rows }, (_, at) => [...Object.values(rowAt(at)), notes].join(";"));
  return Buffer.from(`primary_id;title;qr_payload;notes\n${lines.join("\n")}`);
}

/** A parcel label, with a scan attached that makes the file large. */
export async function largePdf(megabytes) {
  const pdf = await PDFDocument.load(await pdfOf([shippingLabel]));
  await pdf.attach(randomBytes(megabytes * MEGABYTE), "scan.bin");
  return Buffer.from(await pdf.save());
}
