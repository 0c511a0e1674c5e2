import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hasReference, referenceJson } from "#test/reference";
import { Emulator } from "./emulator/emulator";
import { BROTHER_MODELS } from "./models";
import { ErrorBit, Phase, StatusAt, StatusType } from "./protocol";
import { readStatus } from "./status";
import { parseStatusBlock, StatusBlockReader } from "./status-block";

const unknown = { modelId: null, mediumId: null };
const blockOf = (model, medium) => new Emulator({ model, medium }).condition.block();
const read = (bytes, known = unknown) => readStatus(parseStatusBlock(bytes), known);

/** What each capture's description means in our terms. The first matching line counts. */
const MEANINGS = [
  [/cover open/, { faults: ["printer_cover_open"] }],
  [/wrong media error|two-colour job on a black roll/, { faults: ["tape_mismatch"], mediumId: "62" }],
  [/turned off/, { faults: ["printer_offline"], online: false }],
  [/no roll|no cassette/, { faults: ["tape_empty"], mediumId: null }],
  [/used up/, { faults: ["tape_empty"], mediumId: "tze-36" }],
  [/DK-22251/, { faults: [], mediumId: "62red" }],
  [/62 mm|DK-22205|printing/, { faults: [], mediumId: "62" }],
  [/29x90/, { faults: [], mediumId: "29x90" }],
  [/DK-22214/, { faults: [], mediumId: "12" }],
  [/24 mm, black on white/, { faults: [], mediumId: "tze-24", inkColour: "black", tapeColour: "white" }],
  [/12 mm, white/, { faults: [], mediumId: "tze-12", tapeColour: "white" }],
  [/12 mm, black on yellow/, { faults: [], mediumId: "tze-12", inkColour: "black", tapeColour: "yellow" }],
  [/36 mm, black on yellow/, { faults: [], mediumId: "tze-36", inkColour: "black", tapeColour: "yellow" }],
  [/36 mm, idle/, { faults: [], mediumId: "tze-36" }],
  [/heat-shrink/, { faults: [], mediumId: "hs2-11.7" }],
];

describe.skipIf(!hasReference)("blocks captured from real printers", () => {
  it.each(referenceJson("brother/status-samples.json")?.statusBlocks ?? [])(
    "$model: $state",
    ({ model, state, hex }) => {
      const block = parseStatusBlock(Buffer.from(hex.replaceAll(" ", ""), "hex"));
      const status = readStatus(block, {
        modelId: null,
        mediumId: state.includes("heat-shrink") ? "hs2-11.7" : null,
      });
      expect(model.split(" or ")).toContain(status.modelId);
      expect(status).toMatchObject(MEANINGS.find(([pattern]) => pattern.test(state))[1]);
      if (state.includes("printing")) expect(block.phase).toBe(Phase.printing);
    },
  );
});

it("detects every model and medium", () => {
  for (const model of BROTHER_MODELS) {
    for (const { id } of model.media) {
      const known = model.id === "QL-550" ? { ...unknown, modelId: model.id } : unknown;
      expect(read(blockOf(model.id, id), known)).toMatchObject({
        modelId: model.id,
        mediumId: id,
        faults: [],
      });
    }
  }
});

it("believes the printer over the configuration", () => {
  expect(read(blockOf("PT-P750W", "tze-24"), { modelId: "QL-800", mediumId: "62" })).toMatchObject({
    modelId: "PT-P750W",
    mediumId: "tze-24",
  });
});

it.each([
  [ErrorBit.cutterJam, ["printer_jam"]],
  [ErrorBit.cannotFeed, ["tape_empty"]],
  [ErrorBit.wrongMedia, ["tape_mismatch"]],
  [ErrorBit.overheated, ["printer_overheated"]],
  [ErrorBit.weakBattery, ["printer_power"]],
  [ErrorBit.communication, ["printer_error"]],
  [ErrorBit.coverOpen | ErrorBit.noMedia, ["printer_cover_open"]],
  [ErrorBit.inUse, []],
  [0, ["printer_error"]],
])("reads an error block with the bits %i as %j", (bits, faults) => {
  const block = blockOf("PT-P750W", "tze-12");
  block.writeUInt16BE(bits, StatusAt.errors);
  block[StatusAt.type] = StatusType.error;
  expect(read(block).faults).toEqual(faults);
});

it("calls a roll it does not know unsupported", () => {
  const block = blockOf("QL-800", "62");
  block[StatusAt.width] = 77;
  expect(read(block)).toMatchObject({ mediumId: null, faults: ["unsupported_tape"] });
});

it("finds a block behind noise, however the reads are split", () => {
  const block = blockOf("QL-800", "62");
  fc.assert(
    fc.property(fc.uint8Array({ max: 0x7f }), fc.integer({ min: 1, max: 70 }), (noise, size) => {
      const stream = Buffer.concat([noise, block, block]);
      const reader = new StatusBlockReader();
      const found = [];
      for (let at = 0; at < stream.length; at += size)
        found.push(...reader.push(stream.subarray(at, at + size)));
      expect(found).toEqual([parseStatusBlock(block), parseStatusBlock(block)]);
    }),
  );
});

it("reads any bytes behind a header without throwing", () => {
  fc.assert(
    fc.property(
      fc.constantFrom(...BROTHER_MODELS),
      fc.uint8Array({ minLength: 29, maxLength: 29 }),
      ({ id }, rest) => {
        const status = read(Uint8Array.of(0x80, 0x20, 0x42, ...rest), { modelId: id, mediumId: null });
        expect(status.mediumId !== null || status.faults.length > 0).toBe(true);
      },
    ),
    { numRuns: 2000 },
  );
});
