import { z } from "zod";
import type { listedPrinter, listedTemplate } from "./tools";

export const action = z.enum(["use_tools", "respond", "end"]);

/** What a message asks for. A model or the keyword rules make it, and the hub's own code carries it out. */
export const plan = z.object({
  reasoning: z.string(),
  action,
  intent: z.enum(["print", "status", "queue", "printers", "templates", "cancel", "other"]),
  printer: z.string().nullable(),
  template: z.string().nullable(),
  fields: z.array(z.object({ name: z.string(), value: z.string() })),
  copies: z.number().nullable(),
  reply: z.string(),
  requires_clarification: z.boolean(),
  confidence: z.number().min(0).max(1),
});

export type Plan = z.infer<typeof plan>;

/** What the caller may see, and so may name. */
export interface Catalogue {
  printers: Pick<z.infer<typeof listedPrinter>, "slug" | "name">[];
  templates: z.infer<typeof listedTemplate>[];
}

const QUOTED = /"([^"]*)"|[“„]([^“”]*)[“”]|«([^»]*)»|(?<![\p{L}\p{N}])['‘](.*?)['’](?![\p{L}\p{N}])/gsu;
const MARK = /⟦(\d+)⟧/g;

/** Swaps each quotation for a mark such as ⟦1⟧, so that neither the rules nor a model can take it for an order. */
export function hideQuotes(
  message: string,
  before: string[] = [],
): { masked: string; earlier: string[]; reveal(text: string): string } {
  const quotes: string[] = [];
  const hide = (text: string): string => `⟦${quotes.push(text)}⟧`;
  const mask = (text: string): string =>
    text
      .replace(/[⟦⟧]/g, "")
      .replace(QUOTED, (_, ...found: (string | undefined)[]) => hide(found.slice(0, 4).join("")));
  return {
    earlier: before.map(mask),
    masked: mask(message),
    reveal: (text) => text.replace(MARK, (_, number: string) => quotes[Number(number) - 1] ?? ""),
  };
}
