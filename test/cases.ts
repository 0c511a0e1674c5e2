const { TEST_MODE, SEED } = process.env;

/** For a property that is slow to try. `npm run soak` tries ten times as many cases, from `SEED` or a new seed. */
export const cases = (numRuns, more = {}) =>
  TEST_MODE === "soak"
    ? { numRuns: 10 * numRuns, seed: Number(SEED ?? Date.now()), endOnFailure: true }
    : { numRuns, endOnFailure: true, ...more };
