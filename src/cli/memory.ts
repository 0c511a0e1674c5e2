import { performance } from "node:perf_hooks";
import { setFlagsFromString } from "node:v8";
import type { Logger } from "pino";

const FLAGS = [
  // With memory to spare, V8 lets the garbage of a long job grow to several times the live heap.
  "--heap-growing-percent=30",
  // Optimizing Prisma's query compiler, which is WebAssembly, takes about 90 MB that is never given back.
  // Prisma keeps the queries that it has compiled, so little time is lost without.
  "--no-wasm-tier-up",
  "--no-wasm-dynamic-tiering",
  // It takes 3 MB, and without it the first label after a rest would be as slow as after a start.
  "--no-flush-bytecode",
];

const LOOK_MS = 10_000;
/** The share of its time that a hub works while nobody asks for anything. */
const IDLE = 0.03;
const WORTHWHILE_BYTES = 6 * 2 ** 20;

// Unless they are set, glibc raises both to the size of the largest upload, and each thread then keeps that much.
const [M_TRIM_THRESHOLD, M_MMAP_THRESHOLD] = [-1, -3];
const LARGE_BYTES = 2 * 2 ** 20;

/** Suits V8 to a small machine. Call it before the database is opened. */
export function tuneV8(): void {
  for (const flag of FLAGS) setFlagsFromString(flag);
}

/** Gives memory back whenever the hub rests. */
export function spareMemory(log: Logger): void {
  const unable = (err: unknown): void => log.debug({ err }, "Could not give memory back");
  for (const limit of [M_TRIM_THRESHOLD, M_MMAP_THRESHOLD])
    callGlibc("mallopt", limit, LARGE_BYTES).catch(unable);

  let [since, least] = [performance.eventLoopUtilization(), 0];
  async function look(): Promise<void> {
    const { utilization } = performance.eventLoopUtilization(since);
    since = performance.eventLoopUtilization();
    least = Math.min(least, process.memoryUsage.rss());
    if (utilization > IDLE || process.memoryUsage.rss() < least + WORTHWHILE_BYTES) return;
    await collectGarbage().catch(unable);
    await callGlibc("malloc_trim", 0).catch(unable);
    least = process.memoryUsage.rss();
  }
  setInterval(() => void look(), LOOK_MS).unref();
}

/** Unlike `gc()`, this also shrinks the heap. The session is inside the process, and opens no port. */
async function collectGarbage(): Promise<void> {
  const session = new (await import("node:inspector/promises")).Session();
  session.connect();
  await session.post("HeapProfiler.collectGarbage").finally(() => session.disconnect());
}

/** It keeps what is freed, until it is asked. Other systems lack these calls. */
async function callGlibc(funcName: string, ...paramsValue: number[]): Promise<void> {
  if (process.platform !== "linux") return;
  const { DataType, load, open } = (await import("ffi-rs")).default;
  open({ library: "process", path: "" });
  const paramsType = paramsValue.map(() => DataType.I64);
  load({ library: "process", funcName, retType: DataType.Void, paramsType, paramsValue });
}
