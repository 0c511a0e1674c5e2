import { z } from "zod";
import { templateDefinition } from "@/label/template/template";
import { HubError, parseInput, toHubError } from "@/server/core/errors";
import { definitionOrder } from "@/server/printing/orders/from-template";
import { preview } from "@/server/printing/orders/preview";
import { type Order, printRequest } from "@/server/printing/orders/schemas";
import { submit } from "@/server/printing/orders/submit";
import { pngOf } from "@/server/printing/rolls/picture";
import { guarded } from "../door/guard";
import { readFields } from "../http/form";
import { pngResponse } from "../http/route";

/** brother_ql_web measures in the dots of a QL printer. */
const DOTS_PER_MM = 300 / 25.4;

/** Its margins and its threshold are ignored: the label is laid out from the roll. */
export const textLabel = z.object({
  text: z.string().trim().min(1, "must not be empty"),
  font_family: z.string().default("").describe("Only whether it names a bold style counts."),
  font_size: z.coerce
    .number()
    .min(1)
    .max(1000)
    .default(100)
    .describe("In dots. Text that is too wide shrinks."),
  label_size: z.string().optional().describe("The roll. Left out: the loaded one."),
  align: z.enum(["left", "center", "right"]).default("center"),
  orientation: z.enum(["standard", "rotated"]).default("standard"),
  return_format: z.string().optional().describe("`base64` makes a preview text."),
  printer: z.string().optional(),
});

function orderOf(fields: z.infer<typeof textLabel>): Order {
  const { text, font_family, font_size, label_size, align, orientation, printer } = fields;
  const definition = templateDefinition.parse({
    schema_version: 1,
    layout: "flow",
    align,
    lines: [{ text: "{{text}}", weight: /bold|black|heavy/i.test(font_family) ? "bold" : "regular" }],
    font_size_mm: Math.max(2, font_size / DOTS_PER_MM),
    direction: "across",
    rotated: orientation === "rotated",
    red: label_size?.includes("red"),
  });
  // Of its names for rolls, one differs from Brother's.
  const request = parseInput(printRequest, {
    template_id: "text",
    printer,
    media: label_size === "39x90" ? "38x90" : label_size,
    data: { text },
  });
  return { ...definitionOrder(definition, request), request: fields };
}

/** Its scripts look at `success`, and expect status 200 either way. Refused callers get the hub's own errors. */
export const printText = guarded("labels:print", async (ctx) => {
  // Following a link must not print with the cookie of whoever clicked it. HEAD is answered as GET.
  const isSafe =
    ctx.request.method === "POST" || (ctx.request.method === "GET" && "secretId" in ctx.caller.credential);
  if (!isSafe) throw new HubError("method_not_allowed", "Send this as POST, or as GET with an API key.");
  try {
    const { job_id } = await submit(
      ctx.hub,
      ctx.caller,
      orderOf(parseInput(textLabel, await readFields(ctx.request))),
    );
    return Response.json({ success: true, job_id });
  } catch (thrown) {
    const { status, code, message } = toHubError(thrown);
    if (status !== 409 && status !== 422) throw thrown;
    return Response.json({ success: false, error_code: code, error: message, message });
  }
});

export const previewText = guarded("labels:preview", async (ctx) => {
  const fields = parseInput(textLabel, await readFields(ctx.request));
  const png = pngOf(await preview(ctx.hub, ctx.caller, orderOf(fields)));
  return fields.return_format === "base64" ? new Response(png.toString("base64")) : pngResponse(png);
});
