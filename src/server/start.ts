import "server-only";
import type { Logger } from "pino";
import { systemWiring, type Wiring } from "@/printer/transports/wiring";
import { Refusals } from "./core/audit/refusals";
import { loadSecrets } from "./core/secrets";
import { ALONE } from "./core/cluster/leases";
import { lockDataFolder } from "./core/database/lock";
import { openStorage } from "./core/database/storage";
import { EventBus } from "./core/events/bus";
import { repeat } from "./core/events/repeat";
import { sweepFonts } from "./printing/fonts/manage";
import { openRelations } from "./identity/relations/open";
import { checkedLookup } from "./core/network/target";
import { sweepLabelData } from "./printing/jobs/retention";
import { sweepKeys } from "./identity/keys/sweep";
import { KeyUsage } from "./identity/key-usage";
import { KeyVerifier } from "./identity/key-verifier";
import { Limiter } from "./core/limiter/limiter";
import { Metrics } from "./core/metrics";
import { seedDefaultOrganization } from "./printing/new-organization";
import { Queue } from "./printing/queue/queue";
import type { Runtime, Store } from "./api/runtime";
import type { Settings } from "./core/settings/settings";
import { readMapping } from "./identity/sign-in/mapping";
import { startSendingWebhooks } from "./core/delivery/sender";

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
    ? await (await import("./core/cluster/link")).linkInstances(store, DATABASE_URL)
    : ALONE;
  const limiter = new Limiter(
    REDIS_URL ? await (await import("./core/limiter/redis")).redisBuckets(REDIS_URL, log) : undefined,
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
