import { z } from "zod";
import { ulidText } from "../schemas";

const URL_WANTED = "must be an http or https URL without a user name, a password or a query";

const SECONDS_WANTED = "must be a whole number from 0 to 3600";

const url = z.url({ protocol: /^https?$/, error: URL_WANTED }).regex(/^[^@?#]*$/, URL_WANTED);

const schema = z.object({
  OPENFGA_API_URL: url.transform((url) => new URL(url).href.replace(/\/+$/, "")).optional(),
  OPENFGA_STORE_ID: ulidText.optional(),
  OPENFGA_MODEL_ID: ulidText.optional(),
  OPENFGA_API_TOKEN: z
    .string()
    .regex(/^[!-~]+$/, "must be printable ASCII without spaces")
    .optional(),
  OPENFGA_API_TOKEN_ISSUER: url.optional(),
  OPENFGA_CLIENT_ID: z.string().optional(),
  OPENFGA_CLIENT_SECRET: z.string().optional(),
  OPENFGA_API_AUDIENCE: z.string().optional(),
  OPENFGA_API_SCOPES: z.string().optional(),
  OPENFGA_CACHE_SECONDS: z.coerce
    .number(SECONDS_WANTED)
    .int(SECONDS_WANTED)
    .min(0, SECONDS_WANTED)
    .max(3600, SECONDS_WANTED)
    .default(0),
});

export const openFgaSettings = schema.shape;

/** Half of these settings must not leave the hub quietly deciding by its own store. */
export function checkOpenFgaSettings(settings: z.infer<typeof schema>, context: z.RefinementCtx): void {
  type Name = keyof typeof settings;
  function refuse(name: Name, message: string): void {
    context.addIssue({ code: "custom", path: [name], message });
  }
  /** If any of either list is set, all of the first must be. */
  function together(needed: Name[], others: Name[], purpose: string): boolean {
    const isUsed = [...needed, ...others].some((name) => settings[name]);
    for (const name of needed) if (isUsed && !settings[name]) refuse(name, `is needed to ${purpose}`);
    return isUsed;
  }
  const client: Name[] = ["OPENFGA_API_TOKEN_ISSUER", "OPENFGA_CLIENT_ID", "OPENFGA_CLIENT_SECRET"];
  const signsIn = together(
    client,
    ["OPENFGA_API_AUDIENCE", "OPENFGA_API_SCOPES"],
    "sign in with client credentials",
  );
  if (signsIn && settings.OPENFGA_API_TOKEN)
    refuse("OPENFGA_API_TOKEN", "cannot be set along with client credentials");
  together(
    ["OPENFGA_API_URL", "OPENFGA_STORE_ID"],
    ["OPENFGA_MODEL_ID", "OPENFGA_API_TOKEN", "OPENFGA_CACHE_SECONDS", ...client],
    "use an OpenFGA server",
  );
}
