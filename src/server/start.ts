import "server-only";
import type { Logger } from "pino";
import { systemWiring, type Wiring } from "@/printer/transports/wiring";
import { Refusals } from "./audit/refusals";
import { loadSecrets } from "./auth/secrets";
import { ALONE } from "./cluster/leases";
import { lockDataFolder } from "./database/lock";
import { openStorage } from "./database/storage";
import { EventBus } from "./events/bus";
import { repeat } from "./events/repeat";
import { sweepFonts } from "./fonts/manage";
import { openRelations } from "./fga/open";
import { checkedLookup } from "./http/target";
import { sweepLabelData } from "./jobs/retention";
import { sweepKeys } from "./keys/sweep";
import { KeyUsage } from "./keys/usage";
import { KeyVerifier } from "./keys/verifier";
import { Limiter } from "./limits/limiter";
import { Metrics } from "./metrics/counts";
import { seedDefaultOrganization } from "./organizations/seed";
import { Queue } from "./queue/queue";
import type { Runtime, Store } from "./runtime";
import type { Settings } from "./settings";
import { readMapping } from "./sso/mapping";
import { startSendingWebhooks } from "./webhooks/sender";

const TALLY_MS = 2_000;
const SWEEP_MS = 15 * 60_000;

/** Opens the hub's data. A running hub may have it open at the same time. */
export async function openStore(settings: Settings, log: Logger): Promise<Store> {
  const events = new EventBus();
  const data = { ...(await openStorage(settings)), settings, log, events, metrics: new Metrics(events) };
  const store = { ...data, relations: await openRelations(data) };
  await seedDefaultOrganization(store);
  return store;
}

export interface RunningHub {
  hub: Runtime;
  /** Finishes the labels that are printing, then closes everything. */
  stop(): Promise<void>;
}

export async function startHub(
  settings: Settings,
  log: Logger,
  wiring: Wiring = systemWiring(checkedLookup),
): Promise<RunningHub> {
  // A mapping that cannot be read stops the start, rather than the first sign-in.
  readMapping(settings.SSO_MAPPING_FILE);
  const { DATABASE_URL, REDIS_URL } = settings;
  const unlock = DATABASE_URL ? undefined : lockDataFolder(settings.DATA_DIR);
  const store = await openStore(settings, log);
  const leases = DATABASE_URL
    ? await (await import("./cluster/link")).linkInstances(store, DATABASE_URL)
    : ALONE;
  const limiter = new Limiter(
    REDIS_URL ? await (await import("./limits/redis")).redisBuckets(REDIS_URL, log) : undefined,
  );
  const hub: Runtime = {
    ...store,
    wiring,
    leases,
    limiter,
    secrets: await loadSecrets(store),
    verifier: new KeyVerifier(store, limiter),
    usage: new KeyUsage(store),
    refusals: new Refusals(store),
    queue: new Queue({ ...store, wiring, leases }),
  };
  await hub.queue.start();
  const tasks = [
    startSendingWebhooks(hub),
    repeat(log, TALLY_MS, () => hub.usage.flush()),
    repeat(log, TALLY_MS, () => hub.refusals.flushDue()),
    repeat(log, SWEEP_MS, () => sweepKeys(hub)),
    repeat(log, SWEEP_MS, () => sweepLabelData(hub)),
    repeat(log, SWEEP_MS, () => sweepFonts(hub.db)),
  ];

  async function stop(): Promise<void> {
    await hub.queue.stop();
    await Promise.all(tasks.map((task) => task.stop()));
    await Promise.allSettled([hub.usage.flush(), hub.refusals.flush()]);
    await leases.close();
    limiter.shared?.close();
    await hub.db.$disconnect();
    unlock?.();
  }
  return { hub, stop };
}
