import { type DestinationStream, type Logger, pino } from "pino";
import { maskKeys } from "./key-format";
import type { Settings } from "./settings/settings";

/** One JSON object a line, on standard error. Standard output is for what the person at the shell must read. */
export function createLog(
  level: Settings["LOG_LEVEL"],
  destination: DestinationStream = pino.destination({ fd: 2, sync: true }),
): Logger {
  return pino(
    {
      level,
      base: null,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    },
    {
      write(line) {
        try {
          destination.write(maskKeys(line));
        } catch {
          // A log on a full disk must not stop the printers.
        }
      },
    },
  );
}
