import { setFlagsFromString } from "node:v8";

const FLAGS = [
  // With memory to spare, V8 lets the garbage of a long job grow to several times the live heap.
  "--heap-growing-percent=30",
  // Optimizing Prisma's query compiler, which is WebAssembly, takes about 90 MB that is never given back.
  // Prisma keeps the queries that it has compiled, so little time is lost without.
  "--no-wasm-tier-up",
  "--no-wasm-dynamic-tiering",
];

/** Suits V8 to a small machine. Call it before the database is opened. */
export function spareMemory(): void {
  for (const flag of FLAGS) setFlagsFromString(flag);
}
