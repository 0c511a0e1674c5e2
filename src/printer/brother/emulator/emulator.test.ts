import fc from "fast-check";
import { expect, it } from "vitest";
import { blankBitmap } from "@/bitmap/bitmap";
import { encodePage } from "../encode";
import { brotherMedium, brotherModel } from "../models";
import { readStatus } from "../status";
import { parseStatusBlock } from "../status-block";
import { Emulator } from "./emulator";

function job(modelId, mediumId, network = false) {
  const model = brotherModel(modelId);
  const medium = brotherMedium(model, mediumId);
  const label = { bitmap: blankBitmap(medium.printDots, medium.minLines), direction: "across", feedScale: 1 };
  return Buffer.from(
    encodePage(label, { model, medium, network, cut: { autoCut: true } }, { first: true, last: true }).bytes,
  );
}

async function feed(model, medium, ...streams) {
  const emulator = new Emulator({ model, medium });
  const refusals = [];
  const pushed = [];
  emulator.on("refused", (reason) => refusals.push(reason));
  emulator.on("status", (block) => pushed.push(parseStatusBlock(block)));
  for (const stream of streams) await emulator.receive(stream);
  await emulator.idle();
  const { faults } = readStatus(parseStatusBlock(emulator.condition.block()), {});
  return { printed: emulator.pagesPrinted, refusals, pushed, faults };
}

const edited = (stream, from, to) => Buffer.from(stream.toString("hex").replace(from, to), "hex");

it("pushes printing, completed and ready for a page", async () => {
  const { pushed } = await feed("QL-800", "62", job("QL-800", "62"));
  expect(pushed.map(({ type, phase }) => [type, phase])).toEqual([
    [6, 1],
    [1, 1],
    [6, 0],
  ]);
});

it.each([
  ["a wrong line count", "3e009600", "3e009700", /151 lines were announced/],
  ["a wrong page index", "9600000000001b", "9600000001001b", /page index/],
  ["a short line", "67005a00", "670059", /not 90 bytes/],
  ["ink outside the printable area", "67005a00", "67005a80", /outside/],
  ["a blank-line command without PackBits", "4d0067", "4d005a67", /without PackBits/],
  ["PackBits on a model without it", "4d0067", "4d0267", /lacks packBits/],
  ["an unknown command", "1b694d40", "1b69ee40", /Unknown command/],
])("refuses %s", async (_, from, to, reason) => {
  const result = await feed("QL-800", "62", edited(job("QL-800", "62"), from, to));
  expect(result).toMatchObject({
    printed: 0,
    refusals: [expect.stringMatching(reason)],
    faults: ["printer_error"],
  });
});

it.each([
  ["29", "62"],
  ["62", "62red"],
  ["62red", "62"],
  ["62x29", "62x100"],
])("refuses a job for %s on %s", async (made, loaded) => {
  expect(await feed("QL-800", loaded, job("QL-800", made))).toMatchObject({
    printed: 0,
    faults: ["tape_mismatch"],
  });
});

it("skips the extra commands of Brother's own software", async () => {
  const extras = `1b69554a010c${"aa".repeat(12)}1b69557701${"bb".repeat(127)}1b696b6301001b694a011b694301010203`;
  expect(await feed("QL-800", "62", edited(job("QL-800", "62"), "1b697a", `${extras}1b697a`))).toMatchObject({
    printed: 1,
    refusals: [],
  });
});

it("survives random bytes and damaged jobs, and prints again after a reset", async () => {
  const good = job("QL-820NWB", "62", true);
  const damaged = fc
    .array(fc.tuple(fc.integer({ min: 400, max: good.length - 1 }), fc.nat(255)), { maxLength: 6 })
    .map((edits) => {
      const copy = Buffer.from(good);
      for (const [at, byte] of edits) copy[at] = byte;
      return copy;
    });
  await fc.assert(
    fc.asyncProperty(fc.oneof(fc.uint8Array({ maxLength: 600, size: "max" }), damaged), async (noise) => {
      const before = await feed("QL-820NWB", "62", noise, Buffer.alloc(400));
      const after = await feed("QL-820NWB", "62", noise, Buffer.alloc(400), good);
      expect(after).toMatchObject({ printed: before.printed + 1, faults: [] });
    }),
    { numRuns: 300 },
  );
});
