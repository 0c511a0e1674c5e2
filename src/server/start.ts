import "server-only";
import { Mutex } from "async-mutex";
import type { Logger } from "pino";
import { systemWiring, type Wiring } from "@/printer/transports/wiring";
import { Refusals } from "./core/audit/refusals";
import { ALONE } from "./core/cluster/leases";
import type { Core } from "./core/core";
import { lockDataFolder } from "./core/database/lock";
import { openStorage } from "./core/database/storage";
import { startSendingWebhooks } from "./core/delivery/sender";
import { EventBus } from "./core/events/bus";
import { repeat } from "./core/events/repeat";
import { Limiter } from "./core/limiter/limiter";
import { Metrics } from "./core/metrics";
import { checkedLookup } from "./core/network/target";
import { loadSecrets } from "./core/secrets";
import type { Settings } from "./core/settings/settings";
import type { Identity } from "./identity/identity";
import { KeyUsage } from "./identity/key-usage";
import { KeyVerifier } from "./identity/key-verifier";
import { sweepKeys } from "./identity/keys/sweep";
import { openRelations } from "./identity/relations/open";
import { readMapping } from "./identity/sign-in/mapping";
import { sweepFonts } from "./printing/fonts/manage";
import { sweepLabelData } from "./printing/jobs/retention";
import { catchUpOnJobs } from "./printing/jobs/search";
import { seedDefaultOrganization } from "./printing/new-organization";
import type { Printing } from "./printing/printing";
import { Queue } from "./printing/queue/queue";

const TALLY_MS = 2_000;
const CATCH_UP_MS = 20;
const SWEEP_MS = 15 * 60_000;

/** Alone, it neither takes leases nor shares its limits. */
async function openCore(settings: Settings, log: Logger, { alone }: { alone: boolean }): Promise<Core> {
  const { DATABASE_URL, REDIS_URL } = settings;
  const events = new EventBus();
  const data = { ...(await openStorage(settings)), settings, log, events, metrics: new Metrics(events) };
  const link = async (url: string) => (await import("./core/cluster/link")).linkInstances(log, events, url);
  const buckets = async (url: string) => (await import("./core/limiter/redis")).redisBuckets(url, log);
  return {
    ...data,
    secrets: await loadSecrets(data),
    leases: DATABASE_URL && !alone ? await link(DATABASE_URL) : ALONE,
    limiter: new Limiter(REDIS_URL && !alone ? await buckets(REDIS_URL) : undefined),
  };
}

/** All but the printers, which is enough for a command at the shell. A running hub may have the data open too. */
export async function openIdentity(
  settings: Settings,
  log: Logger,
  how = { alone: true },
): Promise<Identity> {
  const core = await openCore(settings, log, how);
  const identity = {
    ...core,
    relations: await openRelations(core),
    verifier: new KeyVerifier(core),
    usage: new KeyUsage(core),
    refusals: new Refusals(core),
  };
  await seedDefaultOrganization(identity);
  return identity;
}

export interface RunningHub {
  hub: Printing & { queue: Queue };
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
  const unlock = settings.DATABASE_URL ? undefined : lockDataFolder(settings.DATA_DIR);
  const identity = await openIdentity(settings, log, { alone: false });
  const hub = { ...identity, wiring, queue: new Queue({ ...identity, wiring }) };
  await hub.queue.start();
  // One at a time, or each would open a connection to PostgreSQL.
  const turn = new Mutex();
  const sweep = (work: () => Promise<number | void>) => repeat(log, SWEEP_MS, () => turn.runExclusive(work));
  const tasks = [
    startSendingWebhooks(hub),
    repeat(log, TALLY_MS, () => hub.usage.flush()),
    repeat(log, TALLY_MS, () => hub.refusals.flushDue()),
    sweep(() => sweepKeys(hub)),
    sweep(() => sweepLabelData(hub)),
    sweep(async () => ((await catchUpOnJobs(hub)) ? CATCH_UP_MS : SWEEP_MS)),
    sweep(() => sweepFonts(hub.db)),
  ];

  async function stop(): Promise<void> {
    await hub.queue.stop();
    await Promise.all(tasks.map((task) => task.stop()));
    await Promise.allSettled([hub.usage.flush(), hub.refusals.flush()]);
    await hub.leases.close();
    hub.limiter.shared?.close();
    await hub.db.$disconnect();
    unlock?.();
  }
  return { hub, stop };
}
