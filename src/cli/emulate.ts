import { mkdirSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { atTrueProportions } from "@/bitmap/bitmap";
import { toPng } from "@/bitmap/png";
import { Emulator, pictureOf, type PrintedPage } from "@/printer/brother/emulator/emulator";
import { listenOnSnmp, listenOnTcp } from "@/printer/brother/emulator/network";
import { findMedium, findModel, MODELS, usualMedium } from "@/printer/families";

interface Options {
  model: string;
  media?: string;
  host: string;
  port: number;
  snmpPort?: number;
  out?: string;
  labelMs: number;
  interactive?: boolean;
}

const HANDS = "open, close, load <media> [labels], remove, off, on";

/** Does to the printer what a person standing beside it would. */
function handle(emulator: Emulator, line: string): void {
  const [verb, media = "", labels = "Infinity"] = line.trim().split(/\s+/);
  if (verb === "open" || verb === "close") emulator.setCover(verb === "open");
  else if (verb === "off" || verb === "on") emulator.setPower(verb === "on");
  else if (verb === "remove") emulator.load(null);
  else if (verb === "load" && findMedium(emulator.model.id, media) && /^(\d+|Infinity)$/.test(labels))
    emulator.load(media, Number(labels));
  else console.log(`Type one of: ${HANDS}.`);
}

export async function emulate({ host, port, snmpPort, out, labelMs, ...options }: Options): Promise<void> {
  const model = findModel(options.model);
  if (!model) throw new Error(`--model must be one of ${MODELS.map(({ id }) => id).join(", ")}.`);
  const media = (options.media === undefined ? usualMedium(model.id) : findMedium(model.id, options.media))
    ?.id;
  if (!media) throw new Error(`--media must be one of ${model.media.map(({ id }) => id).join(", ")}.`);
  if (out) mkdirSync(out, { recursive: true });

  async function report(page: PrintedPage, number: number): Promise<void> {
    const bitmap = atTrueProportions(pictureOf(page));
    const file = out && join(out, `label-${Date.now()}-${number}.png`);
    if (file) await writeFile(file, await toPng(bitmap));
    console.log(
      `Label ${number}: ${bitmap.width} × ${bitmap.height} dots${file ? `, saved as ${file}` : ""}`,
    );
  }

  const emulator = new Emulator({ model: model.id, medium: media, labelMs, takesNudge: true });
  emulator.on("printed", (page) => void report(page, emulator.pagesPrinted).catch(console.error));
  emulator.on("refused", (reason) => console.log(`Refused: ${reason}`));
  const tcp = await listenOnTcp(emulator, host, port);
  const snmp = snmpPort === undefined ? undefined : await listenOnSnmp(emulator, host, snmpPort);
  console.log(
    `A ${model.id} with media ${media} listens on ${host}:${tcp.port}, ${snmp ? `with SNMP on port ${snmp.port}` : "without SNMP"}.`,
  );
  if (!options.interactive) return;
  console.log(`It takes these lines: ${HANDS}.`);
  createInterface({ input: process.stdin }).on("line", (line) => handle(emulator, line));
}
