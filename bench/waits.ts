import { setTimeout as sleep } from "node:timers/promises";
import { csvOf, itemAt, largePdf } from "./heavy";
import { benchHub } from "./hub";
import { compare, note, sideBySide, timed } from "./measure";

const BATCH = { items: Array.from({ length: 500 }, (_, at) => itemAt(at)) };
/** Long enough for a start to be over, and far less than a machine takes to boot. */
const SETTLING_MS = 3000;

/** Its printer is paused, so that accepting is measured without the printing that follows. */
async function pausedHub() {
  const hub = await benchHub();
  await hub.raw("/api/printers/virtual/pause", "");
  async function accepting(path, body) {
    const took = await timed(() => hub.call(path, body));
    await hub.raw("/api/printers/virtual/queue/clear", "");
    return took;
  }
  // The first one after a heavy request pays for the clearing up, which would flatter that request.
  const label = () => accepting("/api/print", itemAt(0));
  return { hub, accepting, one: () => label().then(label) };
}

export async function batch() {
  const { accepting, one } = await pausedHub();
  const times = await sideBySide(9, () => accepting("/api/print/virtual/batch", BATCH), one);
  compare("500 items against one label", times, "ms", { most: 40 });
}

export async function waits() {
  const { hub, one } = await pausedHub();
  async function longestWait(path, body) {
    let [longest, isOver] = [0, false];
    const work = hub.upload(path, body).finally(() => (isOver = true));
    while (!isOver) {
      longest = Math.max(longest, await timed(() => hub.call("/api/printers/virtual")));
      await sleep(2);
    }
    await work;
    await hub.raw("/api/printers/virtual/queue/clear", "");
    return longest;
  }
  const loads = {
    "a batch of 500": ["/api/print/virtual/batch", Buffer.from(JSON.stringify(BATCH))],
    "a CSV of 22 MB": ["/api/print/table?template_id=qr_two_lines", csvOf(10_000, 22)],
    "a PDF of 24 MB": ["/api/print/image", await largePdf(24)],
  };
  for (const [what, [path, body]] of Object.entries(loads)) {
    const times = await sideBySide(5, () => longestWait(path, body), one);
    compare(`the longest wait during ${what}, against one label`, times, "ms", { most: 4 });
  }
}

export async function grocy() {
  const first = await benchHub();
  await first.stop();
  const calls = [];
  async function afterStart(checkKeyFirst) {
    const hub = await benchHub(first);
    await sleep(SETTLING_MS);
    // Another route checks the key, so that this one is as cold as it was.
    if (checkKeyFirst) await hub.raw("/metrics");
    const call = () => hub.call("/api/webhook/grocy", { product: "Rice", grocycode: "grcy:p:1" });
    async function timedCall() {
      const start = performance.now();
      const job = await call();
      const took = performance.now() - start;
      await hub.ended(job);
      return took;
    }
    const cold = await timedCall();
    calls.push(...(await sideBySide(5, timedCall)));
    await hub.stop();
    return cold;
  }
  const [withHash, without] = await sideBySide(
    3,
    () => afterStart(false),
    () => afterStart(true),
  );
  const warm = calls.toSorted((a, b) => a - b)[calls.length >> 1];
  compare("the first call after a start against a warm one", [without, warm], "ms", { most: 3 });
  note("the same with bcrypt's check of the key, at cost 10", [withHash, warm], "ms");
}
