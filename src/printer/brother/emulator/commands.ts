import { Command } from "../protocol";

export interface ParsedCommand {
  name: keyof typeof Command | "skipped" | "unknown";
  /** What follows the command's own bytes. */
  args: Buffer;
}

/** How many bytes follow a command, given those that have arrived. Undefined until that can be told. */
type Length = number | ((args: Buffer) => number | undefined);

const counted =
  (header: number, count: (args: Buffer) => number): Length =>
  (args) =>
    args.length < header ? undefined : header + count(args);
const countInSecondByte = counted(2, (args) => args.readUInt8(1));

const ESC_I = [0x1b, 0x69];

const SYNTAX: readonly (readonly [ParsedCommand["name"], readonly number[], Length])[] = [
  ["qlLine", Command.qlLine, countInSecondByte],
  ["colourLine", Command.colourLine, countInSecondByte],
  ["ptLine", Command.ptLine, counted(2, (args) => args.readUInt16LE(0))],
  ["blankLine", Command.blankLine, 0],
  ["print", Command.print, 0],
  ["printLast", Command.printLast, 0],
  ["compression", Command.compression, 1],
  ["initialise", Command.initialise, 0],
  ["statusRequest", Command.statusRequest, 0],
  ["switchMode", Command.switchMode, 1],
  ["statusPush", Command.statusPush, 1],
  ["printInformation", Command.printInformation, 10],
  ["variousMode", Command.variousMode, 1],
  ["cutEach", Command.cutEach, 1],
  ["expandedMode", Command.expandedMode, 1],
  ["margin", Command.margin, 2],
  // Sent by Brother's own software, and without effect on the picture.
  ["skipped", [...ESC_I, 0x55, 0x4a], countInSecondByte], // job id
  ["skipped", [...ESC_I, 0x55, 0x77, 0x01], 127], // media description
  ["skipped", [...ESC_I, 0x55, 0x74], 2], // P-touch Editor's trailer
  ["skipped", [...ESC_I, 0x6b, 0x63], 2], // copy count
  ["skipped", [...ESC_I, 0x4a], 1], // QL-700 extra
  ["skipped", [...ESC_I, 0x52], 1], // legacy raster select
  ["skipped", [...ESC_I, 0x70], 1], // buffered printing
  ["skipped", [...ESC_I, 0x4c], 3], // line control
  ["skipped", [...ESC_I, 0x43], counted(1, (args) => 3 * args.readUInt8(0))], // colour list
  ["skipped", [...ESC_I, 0x18], 0], // cancel
];

/** No command is longer. A length beyond it is noise, which must not swallow the reset that follows. */
const MAX_ARGS_BYTES = 2 + 3 * 255;

/** Cuts a byte stream, split anywhere, into commands. Zeros between commands are dropped. */
export class CommandReader {
  #pending: Buffer = Buffer.alloc(0);

  push(bytes: Uint8Array): ParsedCommand[] {
    const commands: ParsedCommand[] = [];
    const input = Buffer.concat([this.#pending, bytes]);
    let at = 0;
    while (at < input.length) {
      if (input[at] === 0) {
        at++;
        continue;
      }
      const next = readCommand(input.subarray(at));
      if (!next) break;
      commands.push(next.command);
      at += next.size;
    }
    this.#pending = input.subarray(at);
    return commands;
  }
}

/** Null while the command is incomplete. */
function readCommand(input: Buffer): { command: ParsedCommand; size: number } | null {
  for (const [name, prefix, length] of SYNTAX) {
    if (!prefix.every((byte, at) => at >= input.length || input[at] === byte)) continue;
    if (input.length < prefix.length) return null;
    const rest = input.subarray(prefix.length);
    const count = typeof length === "number" ? length : length(rest);
    if (count !== undefined && count > MAX_ARGS_BYTES) break;
    if (count === undefined || rest.length < count) return null;
    return { command: { name, args: rest.subarray(0, count) }, size: prefix.length + count };
  }
  return { command: { name: "unknown", args: input.subarray(0, 1) }, size: 1 };
}
