import { afterAll, expect, test } from "vitest";
import { MAKES } from "../simulated/schedule";
import { seedsFrom, simulate } from "../simulation";

/** For each make. */
const SCHEDULES = Number(process.env.SCHEDULES ?? 5000);
const ON_ONE_HUB = 100;

const { SEED } = process.env;
const batches = SEED
  ? [[Number(SEED)]]
  : seedsFrom(0, SCHEDULES / ON_ONE_HUB).map((batch) => seedsFrom(1 + batch * ON_ONE_HUB, ON_ONE_HUB));

const total = {};
afterAll(() => console.log(total));

test.for(MAKES.flatMap((make) => batches.map((seeds) => ({ make, seeds, first: seeds[0] }))))(
  "$make: the schedules from $first on",
  async ({ make, seeds }) => {
    const tally = await simulate(seeds, make);
    const sums = (total[make] ??= {});
    for (const [name, count] of Object.entries(tally)) sums[name] = (sums[name] ?? 0) + count;
    expect(tally.schedules).toBe(seeds.length);
  },
);
