import { expect, test } from "vitest";
import { survivesCrashes } from "../crashes";
import { tempFolder } from "../hub";
import { serveHub } from "../process";

test("killed 200 times during 900 labels, it loses no job and repeats no label", async () => {
  const DATA_DIR = tempFolder();
  const tally = await survivesCrashes({ start: () => serveHub({ DATA_DIR }), labels: 900, kills: 200 });
  console.log(tally);
  // Otherwise no kill struck a label in flight, and the run has shown little.
  expect(tally.interrupted).toBeGreaterThan(0);
});
