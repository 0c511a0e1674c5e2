import { randomBytes } from "node:crypto";
import { benchHub } from "./hub";
import { compare, load, sideBySide } from "./measure";

export const askWhoami = (hub) => load(`${hub.url}/api/whoami`, () => ({ "x-label-hub-key": hub.key }));

export async function whoami() {
  const hub = await benchHub();
  const rates = await sideBySide(
    7,
    async () => (await askWhoami(hub)).rate,
    async () => (await load(`${hub.url}/healthz`)).rate,
  );
  compare("whoami against /healthz", rates, "a second", { least: 0.75 });
}

export async function flood() {
  const hub = await benchHub();
  const wrong = () => ({ "x-label-hub-key": hub.key.slice(0, 16) + randomBytes(17).toString("hex") });
  const times = await sideBySide(
    7,
    async () =>
      (await Promise.all([askWhoami(hub), load(`${hub.url}/api/whoami`, wrong, [401, 429])]))[0].p99,
    async () => (await askWhoami(hub)).p99,
  );
  compare("p99 in a flood against none", times, "ms", { most: 3 });
}
