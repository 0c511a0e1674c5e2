/** The command names them too, and starts a third faster without zod. */
export const APPS = ["snipeit", "grocy", "spoolman"] as const;
