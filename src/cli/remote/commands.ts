import { type Command, InvalidArgumentError, Option } from "commander";
import { APPS } from "@/server/printing/inventory/app-ids";
import { EXIT_HELP } from "../exit";
import type { LabelFlags } from "./label";

function whole(text: string): number {
  if (!/^\d{1,6}$/.test(text)) throw new InvalidArgumentError("It is not a whole number.");
  return Number(text);
}

function field(text: string, before: Record<string, string> = {}): Record<string, string> {
  const [, name, value = ""] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Write it as name=value.");
  return { ...before, [name]: value };
}

function lookup(text: string): LabelFlags["lookup"] {
  const app = APPS.find((one) => text.startsWith(`${one}:`));
  if (!app) throw new InvalidArgumentError(`Write it as app:identifier, with one of ${APPS.join(", ")}.`);
  return { app, identifier: text.slice(app.length + 1) };
}

/** The commands that talk to a running hub, here or elsewhere. */
export function addRemoteCommands(program: Command): void {
  const local = `http://127.0.0.1:${process.env.PRINTER_HUB_PORT || 8090}`;

  function remote(usage: string, description: string, examples: string[]): Command {
    return program
      .command(usage)
      .description(description)
      .addOption(
        new Option("--url <url>", "the hub's address (env: PRINTER_HUB_URL)").default(
          process.env.PRINTER_HUB_URL || local,
        ),
      )
      .addOption(
        new Option("--key <key>", "an API key; other users of this machine can see a flag").env(
          "PRINTER_HUB_KEY",
        ),
      )
      .option("--json", "answer in JSON, errors too")
      .addHelpText(
        "after",
        `\nExamples:\n${examples.map((line) => `  label-hub ${line}\n`).join("")}\n${EXIT_HELP}`,
      );
  }

  function label(name: string, description: string, examples: string[]): Command {
    return remote(`${name} [text...]`, description, examples)
      .option("-p, --printer <slug>", "left out: the default printer, or the only one")
      .option("-t, --template <key>", "the template to fill")
      .option("-F, --field <name=value>", "a value for the template; repeat it", field)
      .option("--lookup <app:identifier>", "fill the template from snipeit, grocy or spoolman", lookup)
      .option("-f, --file <path>", "an image or a PDF, or with --template a table; - for standard input")
      .option("--pages <range>", "of a PDF, such as 1-3,7")
      .option("--crop <box>", "auto, none, or left,top,width,height in percent")
      .option("--scale <size>", "auto, fit, or a percentage")
      .option("--trim", "cut white margins off")
      .option("--no-trim", "keep white margins")
      .option("--dither", "print shades as dots, for photographs")
      .option("--invert", "swap light and dark; left out, only in dark mode")
      .option("--no-invert", "keep a dark picture dark")
      .option("--whiten", "make a dim background white; left out, only in a photo of paper")
      .option("--no-whiten", "keep the background")
      .option("--threshold <percent>", "darker than this share of white prints; left out, 50", whole)
      .option("--rotate <degrees>", "0, 90, 180 or 270; left out, it is turned to fit", whole)
      .option("--column <field=column>", "a table's column for a field, by name or number; repeat it", field)
      .option("--copies-column <column>", "the column with each row's copies; 0 for none")
      .option("--rows <range>", "of a table, as the spreadsheet numbers them, such as 2-40,45")
      .option("--sheet <name>", "of a workbook")
      .option("--header-row <number>", "the row with the column names; 0 for none", whole)
      .option("--separator <name>", "comma, semicolon, tab or pipe; left out, it is detected")
      .option("--encoding <name>", "such as windows-1250")
      .option("--locale <tag>", "such as de-DE, for a workbook's numbers and dates");
  }

  label("print", "print text, a template, an image, a PDF or a table", [
    "print Basil --copies 3",
    "print -t qr_one_line -F primary_id=LH-42 -F qr_payload=https://example.com/42",
    "print --lookup snipeit:LH-42",
    "print -p shipping -f parcel.pdf --pages 1",
    "print -t text_two_lines -f boxes.csv --column title=Product --wait",
  ])
    .option("-n, --copies <number>", "of each label", whole)
    .option("--no-cut", "do not cut between labels")
    .option("--cut-every <number>", "cut after every so many labels", whole)
    .option("--half-cut", "cut the label but not its backing")
    .option("--chain", "neither feed nor cut after the last label")
    .option("--mirror", "for clear tape that is read from behind")
    .option("--idempotency-key <text>", "the same key again prints nothing more")
    .option("--dry-run", "show a table's rows as they would print")
    .option("-w, --wait", "show progress until the job has ended")
    .option("--timeout <seconds>", "wait, but no longer than this", whole)
    .action(async (words, flags) => (await import("./print")).print(words, flags));

  label("preview", "save the label that print would print, as a PNG", ["preview Basil -o basil.png"])
    .option("-o, --output <path>", "where to save it; - for standard output", "label.png")
    .action(async (words, flags) => (await import("./preview")).preview(words, flags));

  remote("import <file>", "make a template of a .lbx, .label or .dymo design", ["import shelf.lbx"])
    .option("--name <text>", "of the template; left out, that of the file")
    .action(async (file, flags) => (await import("./import")).importDesign(file, flags));

  remote("printers", "list printers, their rolls and their state", [
    "printers --url http://hub.example.com",
  ]).action(async (flags) => (await import("./lists")).printers(flags));

  remote("jobs [id]", "list the latest jobs, or show one", [
    "jobs --state interrupted",
    "jobs --json --limit 100",
  ])
    .option("-p, --printer <slug>", "only this printer's")
    .option("--state <state>", "queued, paused, printing, done, failed, cancelled or interrupted")
    .option("--search <text>", "only those with this in their title or values")
    .option("--limit <number>", "how many", whole, 20)
    .action(async (id, flags) => (await import("./lists")).jobs(id, flags));

  remote("mcp", "offer the hub's MCP tools on standard input and output", [
    "mcp --url http://hub.example.com",
  ]).action(async (flags) => (await import("./mcp")).mcp(flags));

  remote("doctor", "check the data folder, USB, the hub and each printer", [
    "doctor",
    "doctor --host 192.168.1.50",
  ])
    .option("--host <address>", "also check this network printer from here")
    .option("--model <id>", "its model, if it has no SNMP to say so")
    .option("--port <number>", "its print port", whole, 9100)
    .option("--snmp-port <number>", "its SNMP port", whole, 161)
    .option("--community <text>", "its SNMP community", "public")
    .action(async (flags) => (await import("../doctor")).doctor(flags));
}
