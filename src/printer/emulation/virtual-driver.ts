import { type Driver, type DriverOptions, KEPT_LABELS, type PrinterStatus } from "../driver";
import type { Family } from "../family";
import { emulatorPort, type Printed } from "./emulator";

/** Slow enough to watch a batch come out. */
const LABEL_MS = 40;

/** The virtual printer goes through the same driver and the same bytes as a printer on USB. */
export function createVirtualDriver(family: Family, options: DriverOptions): Driver {
  const { modelId, mediumId: medium, wiring } = options;
  const emulator = family.emulate({ model: modelId ?? "", medium, clock: wiring.clock, labelMs: LABEL_MS });
  const port = emulatorPort(emulator);
  const driver = family.createDriver(options, async () => ({ open: async () => port }));
  const kept: { number: number; printedAt: Date; page: Printed }[] = [];
  emulator.on("printed", (page) => {
    kept.unshift({ number: emulator.pagesPrinted, printedAt: new Date(), page });
    kept.splice(KEPT_LABELS);
  });

  // Whoever loads a virtual printer has told the hub the roll, also where the model could not.
  const isTold = !emulator.model.tellsRoll;
  function withRoll(status: PrinterStatus): PrinterStatus {
    if (!isTold) return status;
    const { mediumId } = emulator;
    return {
      ...status,
      mediumId,
      faults: mediumId || status.faults.length > 0 ? status.faults : ["tape_empty"],
    };
  }

  return {
    readStatus: async (how) => withRoll(await driver.readStatus(how)),
    print: (run) =>
      driver.print({
        ...run,
        stopRequested: () => run.stopRequested() || (isTold && emulator.mediumId !== run.mediumId),
        onStatus: (status) => run.onStatus(withRoll(status)),
      }),
    close: () => driver.close(),
    virtual: {
      load: (mediumId) => emulator.load(mediumId),
      setCover: (open) => emulator.setCover(open),
      output: (limit) =>
        kept
          .slice(0, limit)
          .map(({ page, ...rest }) => ({ ...rest, mediumId: page.medium.id, label: page.picture() })),
    },
  };
}
