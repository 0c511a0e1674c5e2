import { toHubError } from "@/server/core/errors";
import { report } from "../http/problem";
import { readProcedure, rest, router } from "../trpc";
import { consider } from "./ask";
import { answer, question, type Step } from "./schemas";

export const assistantRouter = router({
  ask: readProcedure()
    .meta(rest("POST /api/assistant", "Ask for a label, or about a printer, in plain words"))
    .input(question)
    .output(answer)
    .mutation(async ({ ctx, input }) => (await consider(ctx, input)).finish()),

  stream: readProcedure()
    .input(question)
    .mutation(async function* ({ ctx, input }): AsyncGenerator<Step, void, unknown> {
      try {
        const { decision, finish } = await consider(ctx, input);
        yield { type: "decision", decision };
        yield { type: "answer", ...(await finish()) };
      } catch (error) {
        // The procedure has returned by now, so its own error handling is behind us.
        throw report(ctx, toHubError(error));
      }
    }),
});
