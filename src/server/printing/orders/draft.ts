import { z } from "zod";
import type { Label } from "@/bitmap/bitmap";
import { fillingOf } from "@/label/draw/draw-template";
import { drawFlow } from "@/label/draw/flow-layout";
import { layOutFree } from "@/label/draw/free-layout";
import { isLabelError } from "@/label/label-error";
import { countersOf, fieldsOf, type LabelData, rowsOf, samplesOf } from "@/label/template/fields";
import { stampedOn } from "@/label/template/stamp";
import { type TemplateDefinition, templateDefinition } from "@/label/template/template";
import { invalid } from "@/server/core/errors";
import { id } from "@/server/core/schemas";
import type { Caller } from "@/server/identity/caller/caller";
import type { Identity } from "@/server/identity/identity";
import { facesFor } from "../fonts/faces";
import { printersFor } from "../printers/find";
import { surfacesAmong } from "../printers/surfaces";
import { VIRTUAL_DEFAULTS } from "../printers/virtual";
import type { Printing } from "../printing";
import { picture, toPicture } from "../rolls/picture";
import { type RollSurface, surfaceOf } from "../rolls/surface";
import { nextSerials } from "../templates/counters";
import { template } from "../templates/read";
import { templateContent } from "./from-template";
import { clockOf } from "../templates/stamp";
import { givenData, rowOf } from "./row";
import { type Accepted, printRequest } from "./schemas";
import { submit } from "./submit";

export const draft = z.strictObject({
  definition: templateDefinition,
  media: id.nullish().describe("Left out: the 62 mm roll."),
  model: id.optional().describe("Left out: one that takes the roll, if possible that of a printer of yours."),
  data: givenData.default({}).describe("A field that is left out shows its sample."),
});

export const drawnDraft = z.object({
  picture: picture.nullable().describe("Without the elements that cannot be drawn."),
  problems: z.array(
    z.object({ element: z.int().nullable().describe("Counted from 0."), message: z.string() }),
  ),
  warnings: z.array(
    z.object({
      code: z.string().describe("`too_light` or `blank_picture`. More may be added."),
      element: z.int(),
      message: z.string(),
      threshold: z.number().nullable().describe("The image's `threshold` at which all of it prints."),
    }),
  ),
  growth: z
    .array(z.object({ element: z.int(), moved_mm: z.number(), longer_mm: z.number() }))
    .describe("What growing text has done to elements, along the roll."),
  fields: template.shape.fields,
});

type Drawn = z.infer<typeof drawnDraft>;

export async function surfaceFor(
  hub: Identity,
  caller: Caller,
  { model, media }: Pick<z.infer<typeof draft>, "model" | "media">,
): Promise<RollSurface> {
  const roll = media ?? VIRTUAL_DEFAULTS.media;
  const surface = model
    ? surfaceOf(model, roll, false)
    : surfacesAmong(await printersFor(hub, caller, "view"), roll)[0];
  if (!surface) throw invalid("media", "is not a roll that the model takes. /api/models lists both");
  return surface;
}

const PALE = { code: "too_light", message: "Part of a picture is too light to print." };
const BLANK = {
  code: "blank_picture",
  message: "A picture is white or clear, so none of it prints. Use a dark one.",
};

/** Draws a definition for any model and roll, with every problem that it has. It needs no printer. */
export async function drawDraft(hub: Identity, caller: Caller, input: z.infer<typeof draft>): Promise<Drawn> {
  const { definition } = input;
  const { organizationId } = caller;
  const surface = await surfaceFor(hub, caller, input);
  const data = { ...samplesOf(definition), ...rowOf(definition, input.data) };
  const serials = await nextSerials(hub.db, organizationId, countersOf(definition));
  const filling = fillingOf(definition, rowsOf(definition, data)[0] ?? data, {
    ...stampedOn({ now: await clockOf(hub, organizationId), serials, copies: 1 }, 0, 0),
    fonts: await facesFor(hub, organizationId, definition, [data]),
  });

  const fields = fieldsOf(definition).map((field) => ({ ...field, sample: String(data[field.name] ?? "") }));
  const drawn: Drawn = { picture: null, problems: [], warnings: [], growth: [], fields };
  let label: Label;
  try {
    if (definition.layout === "flow") {
      label = await drawFlow(definition, filling, surface);
    } else {
      const laidOut = await layOutFree(definition, filling, surface);
      label = laidOut.label;
      drawn.problems = laidOut.problems.map(({ element, error }) => ({ element, message: error.message }));
      drawn.growth = laidOut.growth;
      drawn.warnings = laidOut.tooLight.map(({ blank, ...found }) => ({
        ...(blank ? BLANK : PALE),
        ...found,
      }));
    }
  } catch (error) {
    if (!isLabelError(error)) throw error;
    return { ...drawn, problems: [{ element: null, message: error.message }] };
  }
  return { ...drawn, picture: await toPicture(label, surface) };
}

export const draftPrint = printRequest
  .pick({ printer: true, media: true, on_tape_mismatch: true, idempotency_key: true, options: true })
  .extend({ definition: templateDefinition, data: draft.shape.data });

/** A real job, so it takes real serial numbers. */
export function printDraft(
  hub: Printing,
  caller: Caller,
  request: z.infer<typeof draftPrint>,
): Promise<Accepted> {
  const { definition, data, ...rest } = request;
  const content = templateContent(definition, { ...firstSamples(definition), ...rowOf(definition, data) });
  return submit(hub, caller, { ...rest, priority: 0, content, request });
}

/** An example of a sequence stands for its first label. */
function firstSamples(definition: TemplateDefinition): LabelData {
  return rowsOf(definition, samplesOf(definition))[0] ?? {};
}
