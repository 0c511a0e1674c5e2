import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { buffer, text as textOf } from "node:stream/consumers";
import type { Client, Inputs } from "@/client";
import { Exit, Failure } from "../exit";
import type { HubFlags } from "./connect";

type Request = Inputs["labels"]["print"];

/** What `print` and `preview` both take. */
export interface LabelFlags extends HubFlags {
  printer?: string;
  template?: string;
  field?: Record<string, string>;
  lookup?: Request["lookup"];
  file?: string;
  pages?: string;
  trim?: boolean;
  crop?: string;
  scale?: string;
  dither?: boolean;
  invert?: boolean;
  whiten?: boolean;
  threshold?: number;
  rotate?: number;
  rows?: string;
  column?: Record<string, string>;
  copiesColumn?: string;
  sheet?: string;
  headerRow?: number;
  separator?: string;
  encoding?: string;
  locale?: string;
}

/** The field that bare words fill: the only one that the template still needs. */
async function fieldForWords(client: Client, { template, field = {} }: LabelFlags): Promise<string> {
  if (!template || template === "text") return "text";
  // A key that may not read templates can still print with them.
  const { fields = [] } = (await client.templates.byId.query({ id: template }).catch(() => null)) ?? {};
  const [only, another] = fields.filter(({ name, optional }) => !optional && !Object.hasOwn(field, name));
  return only && !another ? only.name : "text";
}

export async function requestOf(client: Client, words: string[], flags: LabelFlags): Promise<Request> {
  const { printer, template, field, lookup } = flags;
  const text = words.join(" ") === "-" ? await textOf(process.stdin) : words.join(" ");
  if (!text && !template && !field && !lookup) {
    throw new Failure(Exit.badInput, "Say what the label is: some text, --template, --lookup or --file.");
  }
  if (
    /\.(pdf|png|jpe?g|webp|gif|bmp|tiff?|avif|hei[cf]|svg|csv|tsv|xlsx?|ods)$/i.test(text) &&
    existsSync(text)
  ) {
    throw new Failure(
      Exit.badInput,
      `${text} is a file. Print it with --file, or its name with --field text=….`,
    );
  }
  const template_id = template ?? (lookup ? "qr_three_lines" : "text");
  return {
    printer,
    template_id,
    lookup,
    data: { ...(text && { [await fieldForWords(client, flags)]: text }), ...field },
  };
}

/** A file with a template is a table of its fields. Any other is an image or a PDF. */
export async function uploadOf(
  words: string[],
  file: string,
  flags: LabelFlags,
): Promise<{ kind: "table" | "image"; query: object; body: FormData }> {
  const { template, field, lookup, pages, trim, dither, invert, whiten, threshold, rotate } = flags;
  if (words.length > 0 || field || lookup)
    throw new Failure(Exit.badInput, "--file goes without text, --field and --lookup.");
  if (!template && /\.(csv|tsv|xlsx?|ods|txt)$/i.test(file)) {
    throw new Failure(Exit.badInput, "A table needs --template, whose fields its columns fill.");
  }
  const body = await bodyOf(file);
  // The hub names whichever of these does not go with the kind of file.
  const query = {
    template_id: template,
    pages,
    trim,
    dither,
    invert,
    whiten,
    threshold,
    rotate,
    ...readingOf(flags),
  };
  const placing = { crop: flags.crop, scale: flags.scale?.replace(/%$/, "") };
  return { kind: template ? "table" : "image", query: { ...query, ...placing }, body };
}

function readingOf({
  column,
  copiesColumn,
  headerRow,
  sheet,
  separator,
  encoding,
  locale,
}: LabelFlags): object {
  const mapping =
    column &&
    JSON.stringify(column, (_, value) =>
      typeof value === "string" && /^\d+$/.test(value) ? Number(value) : value,
    );
  return { mapping, copies_column: copiesColumn, header_row: headerRow, sheet, separator, encoding, locale };
}

export async function bodyOf(file: string): Promise<FormData> {
  const bytes = await (file === "-" ? buffer(process.stdin) : readFile(file)).catch((error: Error) => {
    throw new Failure(Exit.badInput, `Cannot read ${file}: ${error.message}`);
  });
  const body = new FormData();
  body.set("file", new Blob([new Uint8Array(bytes)]), file === "-" ? "Standard input" : basename(file));
  return body;
}
