#!/usr/bin/env node
import { join } from "node:path";
import { Command, CommanderError, InvalidArgumentError } from "commander";
import { setPackageRoot } from "@/package/files";
import { version } from "@/package/version";
import { Exit, Failure } from "./exit";
import { addRemoteCommands } from "./remote/commands";

setPackageRoot(join(import.meta.dirname, ".."));

function port(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("It is not a port.");
  return Number(text);
}

function milliseconds(text: string): number {
  if (!/^\d{1,7}$/.test(text)) throw new InvalidArgumentError("It is not a number of milliseconds.");
  return Number(text);
}

// Each command loads its own code, so that none waits for Next or the database without need.
const program = new Command("label-hub")
  .version(version)
  .description("Brother, Zebra and DYMO label printers on the network.")
  .showHelpAfterError("Add --help to see what it takes.")
  .exitOverride();

addRemoteCommands(program);

program
  .command("serve")
  .description("run the hub, with its settings from PRINTER_HUB_* variables")
  .option("--dev", "reload the console and the routers as they change")
  .action(async (options) => (await import("./serve")).serve(options));

program
  .command("emulate")
  .description("act as a network printer")
  .option("--model <id>", "the printer's model", "QL-820NWB")
  .option("--media <id>", "the loaded roll (default: the model's usual one)")
  .option("--host <address>", "where to listen", "127.0.0.1")
  .option("--port <number>", "the print port", port, 9100)
  .option("--snmp-port <number>", "answer SNMP on this port", port)
  .option("--out <folder>", "save each label there as a PNG")
  .option("--label-ms <number>", "how long a label takes", milliseconds, 0)
  .option("--interactive", "read lines such as open and close from standard input")
  .action(async (options) => (await import("./emulate")).emulate(options));

const key = program.command("key").description("manage API keys from the hub's own shell");

key
  .command("create")
  .description("make a key and print it, also while the hub runs")
  .option("--name <name>", "what to call it", "recovery-admin")
  .option("--scopes <scopes...>", "scopes, roles or permissions", ["admin"])
  .option("--organization <id>", "whose key it is", "default")
  .action(async (options) => (await import("./key")).create(options));

key
  .command("import <file>")
  .description("take over the keys in a Label Printer Hub SQLite file")
  .option("--organization <id>", "whose keys they become", "default")
  .action(async (file, options) => (await import("./key")).importFrom(file, options));

program
  .command("backup [file]")
  .description("save the whole hub in one file, also while it runs")
  .action(async (file) => (await import("./data")).backup(file));

program
  .command("restore <file>")
  .description("put a backup in the place of the hub, which must be stopped")
  .action(async (file) => (await import("./data")).restoreFrom(file));

program
  .command("migrate-to <url>")
  .description("move the hub, which must be stopped, from SQLite to an empty PostgreSQL database")
  .action(async (url) => (await import("./data")).migrateTo(url));

program
  .command("user")
  .description("manage accounts from the hub's own shell")
  .command("reset-password <username>")
  .description("give an account a new password, print it, and end its sessions")
  .action(async (username) => (await import("./user")).reset(username));

function answerInJson(error_code: string | null, error_message: string): void {
  if (process.argv.includes("--json")) console.log(JSON.stringify({ error_code, error_message }));
}

try {
  await program.parseAsync();
} catch (error) {
  // Commander has said what is wrong, or has shown the help.
  if (error instanceof CommanderError) {
    if (error.exitCode) answerInJson("validation_error", error.message);
    process.exit(error.exitCode && Exit.badInput);
  }
  const { message, code, exitCode } =
    error instanceof Failure
      ? error
      : new Failure(Exit.failed, error instanceof Error ? error.message : String(error));
  answerInJson(code ?? null, message);
  console.error(message.replace(/(?!\n)\p{Cc}/gu, " "));
  process.exit(exitCode);
}
