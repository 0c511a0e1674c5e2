import { afterAll, expect, test } from "vitest";
import { seedsFrom, simulate } from "../simulation";

const SCHEDULES = 5000;
const ON_ONE_HUB = 100;

const { SEED } = process.env;
const batches = SEED
  ? [[Number(SEED)]]
  : seedsFrom(0, SCHEDULES / ON_ONE_HUB).map((batch) => seedsFrom(1 + batch * ON_ONE_HUB, ON_ONE_HUB));

const total = {};
afterAll(() => console.log(total));

test.for(batches.map((seeds) => ({ seeds, first: seeds[0] })))(
  "the schedules from $first on",
  async ({ seeds }) => {
    const tally = await simulate(seeds);
    for (const [name, count] of Object.entries(tally)) total[name] = (total[name] ?? 0) + count;
    expect(tally.schedules).toBe(seeds.length);
  },
);
