import { z } from "zod";
import type { Label } from "@/bitmap/bitmap";
import { fillingOf } from "@/label/draw/draw-template";
import { drawFlow } from "@/label/draw/flow-layout";
import { layOutFree } from "@/label/draw/free-layout";
import { isLabelError } from "@/label/label-error";
import { wallClock } from "@/label/template/dates";
import { countersOf, fieldsOf, samplesOf } from "@/label/template/fields";
import { stampedOn } from "@/label/template/stamp";
import { templateDefinition } from "@/label/template/template";
import { findMedium, MODELS } from "@/printer/families";
import { invalid } from "@/server/core/errors";
import { id } from "@/server/core/schemas";
import type { Caller } from "@/server/identity/caller/caller";
import type { Identity } from "@/server/identity/identity";
import { facesFor } from "../fonts/faces";
import { VIRTUAL_DEFAULTS } from "../printers/virtual";
import type { Printing } from "../printing";
import { picture, toPicture } from "../rolls/picture";
import { type RollSurface, surfaceOf } from "../rolls/surface";
import { nextSerials } from "../templates/counters";
import { template } from "../templates/read";
import { givenData, rowOf } from "./row";
import { type Accepted, printRequest } from "./schemas";
import { submit } from "./submit";

export const draft = z.strictObject({
  definition: templateDefinition,
  media: id.nullish().describe("Left out: the 62 mm roll."),
  model: id.optional().describe("Left out: one that takes the roll."),
  data: givenData.default({}).describe("A field that is left out shows its sample."),
});

export const drawnDraft = z.object({
  picture: picture.nullable().describe("Without the elements that cannot be drawn."),
  problems: z.array(
    z.object({ element: z.int().nullable().describe("Counted from 0."), message: z.string() }),
  ),
  growth: z
    .array(z.object({ element: z.int(), moved_mm: z.number(), longer_mm: z.number() }))
    .describe("What growing text has done to elements, along the roll."),
  fields: template.shape.fields,
});

type Drawn = z.infer<typeof drawnDraft>;

function surfaceFor({ model, media }: z.infer<typeof draft>): RollSurface {
  const roll = media ?? VIRTUAL_DEFAULTS.media;
  const usual = [VIRTUAL_DEFAULTS.model, ...MODELS.map((one) => one.id)].find((one) => findMedium(one, roll));
  const surface = surfaceOf(model ?? usual ?? null, roll, false);
  if (!surface) throw invalid("media", "is not a roll that the model takes. /api/models lists both");
  return surface;
}

/** Draws a definition for any model and roll, with every problem that it has. It needs no printer. */
export async function drawDraft(
  hub: Identity,
  { organizationId }: Caller,
  input: z.infer<typeof draft>,
): Promise<Drawn> {
  const { definition } = input;
  const surface = surfaceFor(input);
  const data = { ...samplesOf(definition), ...rowOf(definition, input.data) };
  const serials = await nextSerials(hub.db, organizationId, countersOf(definition));
  const filling = fillingOf(definition, data, {
    ...stampedOn({ now: wallClock(), serials, copies: 1 }, 0, 0),
    fonts: await facesFor(hub, organizationId, definition, [data]),
  });

  const fields = fieldsOf(definition).map((field) => ({ ...field, sample: String(data[field.name] ?? "") }));
  const drawn: Drawn = { picture: null, problems: [], growth: [], fields };
  let label: Label;
  try {
    if (definition.layout === "flow") {
      label = await drawFlow(definition, filling, surface);
    } else {
      const laidOut = await layOutFree(definition, filling, surface);
      label = laidOut.label;
      drawn.problems = laidOut.problems.map(({ element, error }) => ({ element, message: error.message }));
      drawn.growth = laidOut.growth;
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
  const document = {
    type: "template" as const,
    definition,
    rows: [{ ...samplesOf(definition), ...rowOf(definition, data) }],
  };
  return submit(hub, caller, { ...rest, priority: 0, content: { document, file: null }, request });
}
