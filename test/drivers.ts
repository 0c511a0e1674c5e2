import { onTestFinished } from "vitest";
import { blankBitmap } from "@/bitmap/bitmap";
import { createDriver, findMedium } from "@/printer/families";

export function driverFor({ connection, wiring }, more = {}) {
  const driver = createDriver({ connection, wiring, modelId: null, mediumId: null, ...more });
  onTestFinished(() => driver.close());
  return driver;
}

/** Prints blank labels, on 62 mm unless told otherwise, as the queue does. Answers with the outcome, and whether each label was confirmed. */
export async function print(
  driver,
  count,
  {
    stopAfter = Infinity,
    modelId = "QL-820NWB",
    mediumId = "62",
    lines = 300,
    drawMs = 0,
    clock = undefined,
    ...more
  } = {},
) {
  const confirmations = [];
  const { printDots, lengthMm, maxLines } = findMedium(modelId, mediumId);
  let leaving = 0;
  await driver.readStatus();
  const outcome = await driver.print({
    modelId,
    mediumId,
    cut: { autoCut: true, halfCut: false, chain: false },
    count,
    async label() {
      await clock?.wait(drawMs);
      return {
        bitmap: blankBitmap(printDots, lengthMm ? maxLines : lines),
        direction: "across",
        feedScale: 1,
      };
    },
    begin: async () => true,
    stopRequested: () => confirmations.length + leaving >= stopAfter,
    onPrinted: async (confirmed) => void (confirmations.push(confirmed), (leaving = 0)),
    onLeaving: async () => void (leaving = 1),
    onHeld: async () => true,
    onStatus() {},
    ...more,
  });
  return { ...outcome, confirmations };
}

export const finished = (count, confirmed = true) => ({
  end: "finished",
  confirmations: Array(count).fill(confirmed),
});
