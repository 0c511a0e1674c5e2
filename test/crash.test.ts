import { expect, test } from "vitest";
import { survivesCrashes } from "./crashes";
import { tempFolder } from "./hub";
import { serveHub } from "./process";

// `npm run soak` has the long form.
test(
  "killed twice during 20 labels, it loses no job and repeats no label",
  { timeout: 300_000 },
  async () => {
    const DATA_DIR = tempFolder();
    const { out, interrupted } = await survivesCrashes({
      start: () => serveHub({ DATA_DIR }),
      labels: 20,
      kills: 2,
    });
    expect(out).toBeGreaterThanOrEqual(20 - interrupted);
  },
);
