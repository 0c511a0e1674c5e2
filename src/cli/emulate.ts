import { mkdirSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { atTrueProportions } from "@/bitmap/bitmap";
import { toPng } from "@/bitmap/png";
import type { Emulator, Printed } from "@/printer/emulation/emulator";
import { listenOnTcp } from "@/printer/emulation/tcp";
import { createEmulator, findMedium, findModel, MODELS, usualMedium } from "@/printer/families";
import { mediaOf } from "@/printer/model";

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

/** What a person standing beside this printer can do to it, besides loading a roll. */
function handsOf(emulator: Emulator): Map<string, () => void> {
  const { tellsCover, tellsRoll } = emulator.model;
  return new Map(
    Object.entries({
      ...(tellsCover && { open: () => emulator.setCover(true), close: () => emulator.setCover(false) }),
      remove: () => emulator.load(null),
      off: () => emulator.setPower(false),
      on: () => emulator.setPower(true),
      ...(emulator.setPaused && {
        pause: () => emulator.setPaused?.(true),
        resume: () => emulator.setPaused?.(false),
      }),
      ...(emulator.setRibbon && {
        "ribbon out": () => emulator.setRibbon?.(false),
        "ribbon in": () => emulator.setRibbon?.(true),
      }),
      ...(emulator.removeTag && tellsRoll && { untag: () => emulator.removeTag?.() }),
    }),
  );
}

function takeLines(emulator: Emulator): void {
  const hands = handsOf(emulator);
  const known = ["load <media> [labels]", ...hands.keys()].join(", ");
  console.log(`It takes these lines: ${known}.`);
  createInterface({ input: process.stdin }).on("line", (line) => {
    const words = line.trim().split(/\s+/);
    const [[verb, media = "", labels = "Infinity"], hand] = [words, hands.get(words.join(" "))];
    if (hand) hand();
    else if (verb === "load" && findMedium(emulator.model.id, media) && /^(\d+|Infinity)$/.test(labels))
      emulator.load(media, Number(labels));
    else console.log(`Type one of: ${known}.`);
  });
}

export async function emulate({ host, port, snmpPort, out, labelMs, ...options }: Options): Promise<void> {
  const model = findModel(options.model);
  if (!model) throw new Error(`--model must be one of ${MODELS.map(({ id }) => id).join(", ")}.`);
  const media = (options.media === undefined ? usualMedium(model.id) : findMedium(model.id, options.media))
    ?.id;
  if (!media) throw new Error(`--media must be one of ${mediaOf(model)}.`);
  if (out) mkdirSync(out, { recursive: true });

  async function report(page: Printed, number: number): Promise<void> {
    const bitmap = atTrueProportions(page.picture());
    const file = out && join(out, `label-${Date.now()}-${number}.png`);
    if (file) await writeFile(file, await toPng(bitmap));
    console.log(
      `Label ${number}: ${bitmap.width} × ${bitmap.height} dots${file ? `, saved as ${file}` : ""}`,
    );
  }

  const emulator = createEmulator({ model: model.id, medium: media, labelMs });
  emulator.on("printed", (page) => void report(page, emulator.pagesPrinted).catch(console.error));
  emulator.on("refused", (reason) => console.log(`Refused: ${reason}`));
  const tcp = await listenOnTcp(emulator, host, port);
  const snmp = snmpPort === undefined ? undefined : await emulator.listenOnSnmp?.(host, snmpPort);
  const status = snmp
    ? `with SNMP on port ${snmp.port}`
    : model.usesSnmp
      ? "without SNMP"
      : "and answers there";
  console.log(`A ${model.id} with media ${media} listens on ${host}:${tcp.port}, ${status}.`);
  if (options.interactive) takeLines(emulator);
}
