import { launch } from "@/cli/launch";
import { createLog } from "@/server/core/log";
import { readSettings } from "@/server/core/settings/settings";
import "../test/query-plans";

// Serves one hub after another, as `label-hub serve` does. A message has the next one's settings, or is "close".

/** Below what a setting may say. */
const CHEAP = 4;

let launched;
process.on("disconnect", () => process.exit());
process.on("message", async (message) => {
  if (message === "close") await launched.close();
  else launched = await launch({ ...readSettings(message), BCRYPT_COST: CHEAP }, createLog("warn"));
  process.send({ url: launched.address, key: launched.key });
});
