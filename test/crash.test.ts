import { expect, test } from "vitest";
import { survivesCrashes } from "./crashes";
import { tempFolder } from "./hub";
import { serveHub } from "./process";

test(
  "killed 20 times during 300 labels, it loses no job and repeats no label",
  { timeout: 600_000 },
  async () => {
    const DATA_DIR = tempFolder();
    const { interrupted } = await survivesCrashes({
      start: () => serveHub({ DATA_DIR }),
      labels: 300,
      kills: 20,
    });
    // Otherwise no kill struck a label in flight, and the run has shown little.
    expect(interrupted).toBeGreaterThan(0);
  },
);
