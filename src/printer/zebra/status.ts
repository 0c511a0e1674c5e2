import type { Fault } from "../faults";

export const Question = {
  status: "~HS",
  errors: "~HQES",
  identity: "~HI",
  counter: '! U1 getvar "odometer.total_label_count"\r\n',
} as const;

/** Drops a format that is half received, and no other. */
export const DROP_HALF = "~JX";

/** Where `~HS` has each fact: the string, and the field in it. The third string holds a password, and is not read. */
export const Field = {
  paperOut: [0, 1],
  paused: [0, 2],
  labelLength: [0, 3],
  formatsWaiting: [0, 4],
  diagnostics: [0, 6],
  halfReceived: [0, 7],
  tooHot: [0, 11],
  headOpen: [1, 2],
  ribbonOut: [1, 3],
  usesRibbon: [1, 4],
  waitsToBePeeled: [1, 7],
  labelsToGo: [1, 8],
} as const;

/** The errors of `~HQES`. */
export const ErrorBit = {
  paperOut: 0x1,
  ribbonOut: 0x2,
  headOpen: 0x4,
  cutter: 0x8,
  hot: 0x30,
  paperJam: 0x1000,
  paused: 0x10000,
};

export interface Report {
  faults: Fault[];
  /** Left out where only `~HQES` answered. `peeling`: labels wait until somebody takes the last one. */
  queue?: "empty" | "busy" | "peeling" | "half";
  /** It changes as the queue is worked off. */
  waiting?: string;
}

/** An error also pauses the printer, which is then not the news. */
function faultsOf(flags: [boolean | number, Fault][], paused: number): Fault[] {
  const faults = flags.filter(([isSet]) => isSet).map(([, fault]) => fault);
  return faults.length === 0 && paused ? ["device_paused"] : faults;
}

/** What stands between each STX and its ETX. */
function stringsOf(bytes: Buffer): string[] {
  const ended = bytes.toString("latin1").split("\x03").slice(0, -1);
  return ended.map((text) => text.slice(text.lastIndexOf("\x02") + 1));
}

function parseStatus(strings: string[]): Report | null {
  const rows = strings.map((text) => (/^[\d, ]+$/.test(text) ? text.split(",").map(Number) : []));
  const first = rows.findLastIndex(
    (row, at) => row.length >= 12 && (rows[at + 1]?.length ?? 0) >= 9 && rows[at + 2],
  );
  if (first < 0) return null;
  const read = (name: keyof typeof Field): number => rows[first + Field[name][0]]?.[Field[name][1]] ?? 0;
  const [formats, labels] = [read("formatsWaiting"), read("labelsToGo")];
  const working = read("waitsToBePeeled") ? "peeling" : "busy";
  return {
    faults: faultsOf(
      [
        [read("headOpen"), "printer_cover_open"],
        [read("paperOut"), "tape_empty"],
        [read("ribbonOut") && read("usesRibbon"), "ribbon_empty"],
        [read("tooHot"), "printer_overheated"],
        [read("diagnostics"), "printer_error"],
      ],
      read("paused"),
    ),
    queue: formats + labels > 0 ? working : read("halfReceived") ? "half" : "empty",
    waiting: `${formats} ${labels}`,
  };
}

/** Warnings stop nothing, and are not read. */
function parseErrors(strings: string[]): Report | null {
  const groups = strings.map((text) => /ERRORS:\s*\d\s+[\da-f]{8}\s+([\da-f]{8})/i.exec(text)?.[1]);
  const group = groups.findLast(Boolean);
  if (!group) return null;
  const bits = parseInt(group, 16);
  const known = Object.values(ErrorBit).reduce((all, bit) => all | bit);
  return {
    faults: faultsOf(
      [
        [bits & ErrorBit.headOpen, "printer_cover_open"],
        [bits & ErrorBit.paperOut, "tape_empty"],
        [bits & ErrorBit.ribbonOut, "ribbon_empty"],
        [bits & (ErrorBit.cutter | ErrorBit.paperJam), "printer_jam"],
        [bits & ErrorBit.hot, "printer_overheated"],
        [bits & ~known, "printer_error"],
      ],
      bits & ErrorBit.paused,
    ),
  };
}

/** The answer to `~HS` or to `~HQES`, since the first may come after the second was asked. */
export function parseReport(bytes: Buffer): Report | null {
  const strings = stringsOf(bytes);
  return parseStatus(strings) ?? parseErrors(strings);
}

/** Dots a millimetre, from the answer to `~HI`. */
export function parseDensity(bytes: Buffer): number | null {
  const found = stringsOf(bytes).map(
    (text) => /^[^,]*,[^,]*,\s*(6|8|12|24)\s*,\s*\d+\s*[KM]B?/i.exec(text)?.[1],
  );
  return Number(found.find(Boolean)) || null;
}

/** A printer that does not know the name answers `"?"`. */
export function parseCounter(bytes: Buffer): number | "unknown" | null {
  const text = /"([^"]*)"/.exec(bytes.toString("latin1"))?.[1];
  if (text === undefined) return null;
  return /^\d{1,15}$/.test(text) ? Number(text) : "unknown";
}
