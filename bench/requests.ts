import { randomBytes } from "node:crypto";
import { benchHub } from "./hub";
import { compare, load, sideBySide } from "./measure";

export const askWhoami = (hub, milliseconds?) =>
  load(`${hub.url}/api/whoami`, () => ({ "x-label-hub-key": hub.key }), [200], milliseconds);

export async function whoami() {
  const hub = await benchHub();
  // Many short turns, since the two are close and a machine's speed wanders.
  const run = () =>
    sideBySide(
      31,
      async () => (await askWhoami(hub, 150)).rate,
      async () => (await load(`${hub.url}/healthz`, undefined, [200], 150)).rate,
    );
  const runs = [];
  while (runs.length < 5) runs.push(await run());
  runs.sort(([a, b], [c, d]) => a / b - c / d);
  compare("whoami against /healthz, the median of five runs", runs[2], "a second", { least: 0.85 });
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
