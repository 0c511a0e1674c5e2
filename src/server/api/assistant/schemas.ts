import { z } from "zod";
import { id } from "@/server/core/schemas";
import { TOOL_NAMES } from "@/server/identity/access/tools";
import { action } from "./plan";

const message = z.string().trim().min(1, "must not be empty").max(1000);

export const question = z.strictObject({
  message,
  earlier: z
    .array(message)
    .max(5)
    .default([])
    .describe("The messages that were answered with a question, oldest first, if this one may reply to it."),
  printer: id.optional().describe("For a message that names none."),
});

const confidence = z.number().min(0).max(1);

const decision = z.object({
  action,
  confidence,
  reasoning: z.string(),
  source: z.enum(["model", "keywords"]),
});

export const answer = z.object({
  decision,
  response: z.object({
    content: z.string(),
    confidence,
    requires_clarification: z.boolean(),
    sources: z.array(z.enum(TOOL_NAMES)).describe("The tools that the answer rests on."),
  }),
  proposal: z
    .object({
      printer: z.string().optional(),
      template_id: z.string(),
      data: z.record(z.string(), z.string()),
      options: z.object({ copies: z.int() }),
    })
    .optional()
    .describe("A body for `/api/print`. Nothing prints until it is sent there."),
});

export type Answer = z.infer<typeof answer>;

/** The streamed form: the decision as soon as it is made, then the whole answer. */
export type Step = ({ type: "decision" } & Pick<Answer, "decision">) | ({ type: "answer" } & Answer);
