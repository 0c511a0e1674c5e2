import { z } from "zod";
import { ulidText } from "../schemas";

const URL_WANTED = "must be an http or https URL without a user name, a password or a query";

const schema = z.object({
  OPENFGA_API_URL: z
    .url({ protocol: /^https?$/, error: URL_WANTED })
    .regex(/^[^@?#]*$/, URL_WANTED)
    .transform((url) => new URL(url).href.replace(/\/+$/, ""))
    .optional(),
  OPENFGA_STORE_ID: ulidText.optional(),
  OPENFGA_MODEL_ID: ulidText.optional(),
  OPENFGA_API_TOKEN: z
    .string()
    .regex(/^[!-~]+$/, "must be printable ASCII without spaces")
    .optional(),
});

export const openFgaSettings = schema.shape;

/** Half of these settings must not leave the hub quietly deciding by its own store. */
export function checkOpenFgaSettings(settings: z.infer<typeof schema>, context: z.RefinementCtx): void {
  const { OPENFGA_API_URL, OPENFGA_STORE_ID, OPENFGA_MODEL_ID, OPENFGA_API_TOKEN } = settings;
  if (!(OPENFGA_API_URL ?? OPENFGA_STORE_ID ?? OPENFGA_MODEL_ID ?? OPENFGA_API_TOKEN)) return;
  for (const [name, value] of Object.entries({ OPENFGA_API_URL, OPENFGA_STORE_ID })) {
    if (!value)
      context.addIssue({ code: "custom", path: [name], message: "is needed to use an OpenFGA server" });
  }
}
