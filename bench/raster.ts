import { spawn } from "node:child_process";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { imageOptions, drawImage } from "@/label/files/image";
import { encodePage } from "@/printer/brother/encode";
import { brotherMedium, brotherModel } from "@/printer/brother/models";
import { surfaceOf } from "@/server/printing/rolls/surface";
import { hasReference, referenceFile } from "../test/reference";
import { afterRow } from "./hub";
import { compare, sideBySide, skip, timed } from "./measure";

const CASES = [
  ["ql-696x300.png", "QL-820NWB", "62", true],
  ["ql-696x3000.png", "QL-820NWB", "62", true],
  ["pt-600x128.png", "PT-P750W", "tze-24", true],
  ["ql-696x300.png", "QL-820NWB", "62", false],
  ["ql-696x3000.png", "QL-820NWB", "62", false],
];

export async function raster() {
  if (!hasReference) return skip("Set REFERENCE_DATA to the folder that holds brother/bench.");
  const peer = spawn(process.env.PYTHON ?? "python3", ["bench/raster-peer.py"], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  afterRow(() => peer.kill());
  peer.on("error", (error) => console.error(error.message));
  const answers = createInterface(peer.stdout)[Symbol.asyncIterator]();
  if ((await answers.next()).done)
    return skip("Run `pip install brother_ql ptouch`, and name that Python in PYTHON.");

  for (const [name, modelId, mediumId, compressed] of CASES) {
    const path = `brother/bench/${name}`;
    const png = referenceFile(path);
    const model = brotherModel(modelId);
    const cut = { autoCut: true, halfCut: false, chain: false };
    const settings = { model, medium: brotherMedium(model, mediumId), cut, network: compressed };
    async function ours() {
      const label = await drawImage(png, imageOptions.parse({}), surfaceOf(modelId, mediumId, false));
      encodePage(label, settings, { first: true, last: true });
    }
    async function theirs() {
      peer.stdin.write(
        `${resolve(process.env.REFERENCE_DATA || "../shared", path)} ${modelId} ${compressed}\n`,
      );
      const { done, value } = await answers.next();
      if (done) throw new Error("The peer ended.");
      return Number(value);
    }
    const what = `${name}, ${compressed ? "compressed" : "uncompressed"}, the peer against the hub`;
    compare(what, await sideBySide(21, theirs, () => timed(ours)), "ms", { least: compressed ? 3 : 1 });
  }
}
