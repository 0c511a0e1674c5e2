import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { imageOptions, drawImage } from "@/label/files/image";
import { encodePage } from "@/printer/brother/encode";
import { brotherMedium, brotherModel } from "@/printer/brother/models";
import { surfaceOf } from "@/server/printing/rolls/surface";
import { hasReference } from "../test/reference";
import { afterRow, scratchFolder } from "./hub";
import { compare, sideBySide, skip, timed } from "./measure";
import { colourLabel, photograph } from "./pictures";

async function casesIn(folder) {
  async function saved(name, image) {
    await image.toFile(join(folder, name));
    return join(folder, name);
  }
  const given = (name) => resolve(process.env.REFERENCE_DATA || "../shared", "brother/bench", name);
  const [short, long] = [given("ql-696x300.png"), given("ql-696x3000.png")];
  const colour = [
    await saved("label-696x1000.png", colourLabel(696, 1000)),
    await saved("label-696x1000.jpg", colourLabel(696, 1000)),
    await saved("photo-1200x1600.jpg", await photograph(1200, 1600)),
  ];
  const bilevel = [
    { path: short, least: 4 },
    { path: long, least: 4 },
    { path: given("pt-600x128.png"), modelId: "PT-P750W", mediumId: "tze-24", least: 4 },
    { path: short, compressed: false, least: 1 },
    { path: long, compressed: false, least: 1 },
  ];
  if (!hasReference) skip("the 1-bit pictures. Set REFERENCE_DATA to the folder that holds brother/bench.");
  return [...(hasReference ? bilevel : []), ...colour.flatMap((path) => [{ path }, { path, dither: true }])];
}

export async function raster() {
  const peer = spawn(process.env.PYTHON ?? "python3", ["bench/raster-peer.py"], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  afterRow(() => peer.kill());
  peer.on("error", (error) => console.error(error.message));
  const answers = createInterface(peer.stdout)[Symbol.asyncIterator]();
  if ((await answers.next()).done)
    return skip("Run `pip install brother_ql ptouch`, and name that Python in PYTHON.");

  for (const one of await casesIn(scratchFolder())) {
    const {
      path,
      modelId = "QL-820NWB",
      mediumId = "62",
      compressed = true,
      dither = false,
      least = 3,
    } = one;
    const file = readFileSync(path);
    const model = brotherModel(modelId);
    const cut = { autoCut: true, halfCut: false, chain: false };
    const settings = { model, medium: brotherMedium(model, mediumId), cut, network: compressed };
    async function ours() {
      const label = await drawImage(
        file,
        imageOptions.parse({ dither }),
        surfaceOf(modelId, mediumId, false),
      );
      encodePage(label, settings, { first: true, last: true });
    }
    async function theirs() {
      peer.stdin.write(`${JSON.stringify([path, modelId, compressed, dither])}\n`);
      const { done, value } = await answers.next();
      if (done) throw new Error("The peer ended.");
      return Number(value);
    }
    const what = `${basename(path)}${dither ? ", dithered" : ""}${compressed ? "" : ", uncompressed"}, the peer against the hub`;
    compare(what, await sideBySide(21, theirs, () => timed(ours)), "ms", { least });
  }
}
