import { writeFile } from "node:fs/promises";
import { parseRanges } from "@/label/ranges";
import { joinCells, readJoined } from "@/label/table/joining";
import type { Inspection } from "@/server/printing/orders/from-table";
import { Exit, Failure } from "../exit";
import { plain, showJson } from "../output";
import { type Remote, withHub } from "./connect";
import { type LabelFlags, requestOf, uploadOf } from "./label";

/** Of a table, the first of the chosen rows. */
async function drawn({ client, send }: Remote, words: string[], flags: LabelFlags): Promise<Response> {
  const upload = flags.file === undefined ? undefined : await uploadOf(words, flags.file, flags);
  if (upload?.kind === "image")
    return send("/api/render/image", { ...upload.query, printer: flags.printer }, upload.body);
  let { field } = flags;
  if (upload) {
    if (flags.rows !== undefined) parseRanges(flags.rows, "--rows");
    const answer = await send("/api/tables/inspect", { ...upload.query, rows: flags.rows }, upload.body);
    const { rows, mapping, joined = {} }: Inspection = await answer.json();
    const [chosen] = rows;
    if (!chosen) throw new Failure(Exit.badInput, "The table has no such row to show.");
    field = Object.fromEntries(
      Object.entries(mapping).flatMap(([name, column]) => {
        const parts = readJoined(
          column ? `{{${column}}}` : Object.hasOwn(joined, name) ? String(joined[name]) : "",
        );
        return parts ? [[name, joinCells(parts, (at) => chosen.cells[at - 1] ?? "")]] : [];
      }),
    );
  }
  return send("/api/render/preview", {}, JSON.stringify(await requestOf(client, words, { ...flags, field })));
}

export function preview(words: string[], flags: LabelFlags & { output: string }): Promise<void> {
  const { output } = flags;
  return withHub(flags, async (hub) => {
    const response = await drawn(hub, words, flags);
    const warnings = response.headers.get("X-Label-Hub-Warnings");
    if (warnings) console.error(`Warnings: ${plain(warnings)}`);
    const png = Buffer.from(await response.arrayBuffer());
    if (output === "-") return void process.stdout.write(png);
    await writeFile(output, png).catch((error: Error) => {
      throw new Failure(Exit.badInput, `Cannot write ${output}: ${error.message}`);
    });
    const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];
    if (flags.json) showJson({ file: output, width, height });
    else console.log(`Wrote ${output}, ${width} × ${height} dots.`);
  });
}
