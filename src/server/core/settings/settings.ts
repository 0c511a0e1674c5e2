import "server-only";
import { resolve } from "node:path";
import envPaths from "env-paths";
import { z } from "zod";
import { KEY_FORMAT } from "../key-format";
import { addressRange } from "../network/address";
import { checkOpenFgaSettings, openFgaSettings } from "./openfga";
import { PROXIES } from "./proxy-headers";

const PREFIX = "PRINTER_HUB_";

function whole(min: number, max: number): z.ZodType<number, unknown> {
  const wanted = `must be a whole number from ${min} to ${max}`;
  return z.coerce.number(wanted).int(wanted).min(min, wanted).max(max, wanted);
}

function between(min: number, max: number): z.ZodType<number, unknown> {
  const wanted = `must be a number from ${min} to ${max}`;
  return z.coerce.number(wanted).min(min, wanted).max(max, wanted);
}

const seconds = between(0.1, 600);
const token = z.string().regex(/^[!-~]+$/, "must be the token alone, without spaces");
const list = z.string().transform((text) => text.split(/[\s,]+/).filter(Boolean));

const path = z.string().transform((text) => resolve(text));
const flag = z.stringbool({ error: "must be true or false" });
const header = z.string().regex(/^[\w-]+$/, "must be the name of a header");
const webAddress = z.url({ protocol: /^https?$/, error: "must be an http or https address" });

const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"] as const;

const schema = z.object({
  HOST: z
    .string()
    .regex(/^[\w.:%-]+$/, "must be an address or a host name, such as 0.0.0.0")
    .default("127.0.0.1"),
  PORT: whole(0, 65535).default(8090),
  TLS: z.literal("self-signed", "must be self-signed, or left out").optional(),
  TLS_CERT: path.optional(),
  TLS_KEY: path.optional(),
  IPP_PORT: whole(0, 65535).optional(),
  MDNS: flag.default(true),
  DATA_DIR: path.default(() => envPaths("label-hub", { suffix: "" }).data),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, "must be an address such as postgresql://user:password@host/database")
    .optional(),
  REDIS_URL: z
    .url({ protocol: /^rediss?$/, error: "must be an address such as redis://host:6379" })
    .optional(),
  BOOTSTRAP_KEY: z
    .string()
    .regex(KEY_FORMAT, "must be lh_pat_ followed by 43 letters, digits, - or _")
    .optional(),
  TRUSTED_PROXIES: list.pipe(z.array(addressRange)).default([]),
  PUBLIC_URL: webAddress.transform((text) => new URL(text).origin).optional(),
  SSO_TRUST_TOKEN: z.string().optional(),
  SSO_TRUST_HEADER: header.default("X-Pangolin-Token"),
  SSO_PROXY: z.enum(PROXIES, `must be one of ${PROXIES.join(", ")}`).default("pangolin"),
  SSO_USER_HEADER: header.optional(),
  SSO_EMAIL_HEADER: header.optional(),
  SSO_NAME_HEADER: header.optional(),
  SSO_GROUPS_HEADER: header.optional(),
  SSO_MAPPING_FILE: path.optional(),
  PANGOLIN_BYPASS_USER: z
    .string()
    .regex(/^[^:]+$/, "must not hold a colon")
    .default("claude-automation"),
  PANGOLIN_BYPASS_SCOPE_DOWNGRADE: flag.default(false),
  OIDC_ISSUER: webAddress.optional(),
  OIDC_CLIENT_ID: z.string().optional(),
  OIDC_CLIENT_SECRET: z.string().optional(),
  OIDC_SCOPES: z
    .string()
    .regex(/(^| )openid( |$)/, "must include openid")
    .default("openid profile email"),
  OIDC_NAME: z.string().default("single sign-on"),
  SNIPEIT_URL: webAddress.optional(),
  SNIPEIT_API_KEY: token.optional(),
  SNIPEIT_TIMEOUT: seconds.default(5),
  GROCY_URL: webAddress.optional(),
  GROCY_API_KEY: token.optional(),
  GROCY_TIMEOUT: seconds.default(5),
  SPOOLMAN_URL: webAddress.optional(),
  SPOOLMAN_TIMEOUT: seconds.default(5),
  ASSISTANT_URL: webAddress.optional(),
  ASSISTANT_MODEL: z.string().optional(),
  ASSISTANT_API_KEY: token.optional(),
  ASSISTANT_CONFIDENCE: between(0, 1).default(0.7),
  ASSISTANT_TIMEOUT: seconds.default(15),
  BCRYPT_COST: whole(10, 31).default(12),
  MAX_WAITING_JOBS: whole(1, 100_000).default(1000),
  ...openFgaSettings,
  LOG_LEVEL: z
    .string()
    .toLowerCase()
    .pipe(z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(", ")}`))
    .default("info"),
});

export type Settings = z.infer<typeof schema>;

const NEEDED_WITH = [
  ["TLS_CERT", "TLS_KEY"],
  ["TLS_KEY", "TLS_CERT"],
  ["OIDC_CLIENT_ID", "OIDC_ISSUER"],
  ["ASSISTANT_MODEL", "ASSISTANT_URL"],
  ["ASSISTANT_URL", "ASSISTANT_MODEL"],
] as const;

function checkPairs(settings: Settings, ctx: z.RefinementCtx): void {
  if (settings.TLS && settings.TLS_CERT)
    ctx.addIssue({ code: "custom", path: ["TLS"], message: `must not be set along with ${PREFIX}TLS_CERT` });
  for (const [needed, given] of NEEDED_WITH) {
    if (settings[given] && !settings[needed])
      ctx.addIssue({ code: "custom", path: [needed], message: `must be set along with ${PREFIX}${given}` });
  }
}

/** Names each bad variable and what is wanted. It never repeats a value, which may be a secret. */
export function readSettings(env: Record<string, string | undefined>): Settings {
  const given = Object.keys(schema.shape).map((name) => [name, env[PREFIX + name]?.trim() || undefined]);
  const { data, error } = schema
    .superRefine(checkOpenFgaSettings)
    .superRefine(checkPairs)
    .safeParse(Object.fromEntries(given));
  if (data) return data;
  throw new Error(
    error.issues.map(({ path, message }) => `${PREFIX}${String(path[0])} ${message}.`).join("\n"),
  );
}
