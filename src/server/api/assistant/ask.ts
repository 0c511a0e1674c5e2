import type { z } from "zod";
import { toolsFor } from "@/server/identity/access/tools";
import type { CallerContext } from "../http/context";
import { carryOut } from "./answers";
import { planByKeywords } from "./keywords";
import { askModel } from "./model";
import { hideQuotes } from "./plan";
import { type Answer, answer, type question } from "./schemas";
import { TOOLS } from "./tools";

/** Decides what a message asks for. `finish` then looks it up, or prepares the label. */
export async function consider(
  ctx: CallerContext,
  { message, earlier: before, printer: usual }: z.infer<typeof question>,
): Promise<{ decision: Answer["decision"]; finish(): Promise<Answer> }> {
  const allowed = await toolsFor(ctx.hub, ctx.caller);
  const { printers = [] } = allowed.includes("list_printers") ? await TOOLS.list_printers.run(ctx, {}) : {};
  const { templates = [] } = allowed.includes("list_templates")
    ? await TOOLS.list_templates.run(ctx, {})
    : {};
  const situation = { ctx, allowed, printers, templates, usual };

  const { masked, earlier, reveal } = hideQuotes(message, before);
  const fromModel = await askModel(ctx, [...earlier, masked].join("\nThen: "), situation);
  const byKeywords = typeof fromModel === "string";
  const plan = byKeywords ? planByKeywords(masked, situation, earlier) : fromModel;
  const { action, confidence } = plan;
  const reasoning = reveal(`${byKeywords ? fromModel : ""} ${plan.reasoning}`).trim();
  const decision = { action, confidence, reasoning, source: byKeywords ? "keywords" : "model" } as const;

  async function finish(): Promise<Answer> {
    const fields = plan.fields.map(({ name, value }) => ({ name, value: reveal(value) }));
    const {
      content,
      sources,
      asks = false,
      proposal,
    } = await carryOut(situation, { ...plan, fields, reply: reveal(plan.reply) });
    return answer.parse({
      decision,
      response: { content, confidence, requires_clarification: asks, sources },
      proposal,
    });
  }
  return { decision, finish };
}
