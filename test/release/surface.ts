import { isAbsolute } from "node:path";
import { Command } from "commander";
import ts from "typescript";
import { vi } from "vitest";
import { z } from "zod";
import * as client from "@/client/index";
import { openApiDocument } from "@/server/api/rest/openapi";
import { appRouter } from "@/server/api/root";
import { readSettings } from "@/server/core/settings/settings";

const CLIENT = "src/client/index.ts";
const loadCommand = () => import("@/cli/main");

const PROSE = ["description", "summary", "title", "example", "examples", "tags", "info", "$schema"];
/** A flag's parser is code, so it is known by which of these it accepts. */
const SAMPLES = "0 1 65535 999999 9999999 text a=b a= snipeit:1 grocy:1 spoolman:1".split(" ");

const byName = (list, entry) => Object.fromEntries(list.map(entry));

function withoutProse(node) {
  if (Array.isArray(node)) return node.map(withoutProse);
  if (!node || typeof node !== "object") return node;
  const kept = Object.entries(node).filter(([key]) => !PROSE.includes(key));
  return byName(kept, ([key, value]) => {
    // A field may itself be called "title".
    if (key === "properties") return [key, byName(Object.entries(value), ([k, v]) => [k, withoutProse(v)])];
    return [
      key,
      ["const", "enum"].includes(key) || (key === "default" && !value?.content) ? value : withoutProse(value),
    ];
  });
}

function procedures() {
  const json = (schema, io) => withoutProse(z.toJSONSchema(schema, { io, unrepresentable: "any" }));
  return byName(Object.entries(appRouter._def.procedures), ([name, { _def }]) => [
    name,
    {
      kind: _def.type,
      rest: Boolean(_def.meta?.openapi),
      input: json(_def.inputs.length ? _def.inputs.reduce((a, b) => a.and(b)) : z.void(), "input"),
      needsInput: _def.inputs.some((input) => !input.safeParse(undefined).success),
      output: json(_def.output ?? z.unknown(), "output"),
    },
  ]);
}

function clientExports() {
  const program = ts.createProgram([CLIENT], { noResolve: true, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(CLIENT)));
  return byName(symbols, ({ name }) => [name, name in client ? "value" : "type"]);
}

function valueOf({ parseArg, argChoices, variadic, defaultValue }) {
  const accepts = (text) => {
    try {
      parseArg?.(text, undefined);
      return true;
    } catch {
      return false;
    }
  };
  const refuses = SAMPLES.filter((text) => !accepts(text));
  return { choices: argChoices, refuses, variadic, default: defaultValue };
}

function commandsOf(command, parent = "") {
  const flags = command.options.flatMap((option) => {
    const { long, short, mandatory, required, optional, envVar, conflictsWith } = option;
    const takes = required ? "a value" : optional ? "an optional value" : "no value";
    const flag = { required: mandatory, takes, env: envVar, conflictsWith, ...valueOf(option) };
    return [long, short].filter(Boolean).map((name) => [name, flag]);
  });
  const args = command.registeredArguments.map((one, i) => [
    `argument ${i + 1}`,
    { required: one.required, ...valueOf(one) },
  ]);
  return [command.name(), ...command.aliases()].flatMap((name) => [
    [parent + name, Object.fromEntries([...args, ...flags])],
    ...command.commands.flatMap((child) => commandsOf(child, `${parent}${name} `)),
  ]);
}

/** The command runs as it loads, so it is stopped where it would read its arguments. */
async function commands() {
  const parse = vi.spyOn(Command.prototype, "parseAsync").mockResolvedValue(undefined);
  for (const name of ["PRINTER_HUB_URL", "PRINTER_HUB_PORT"]) vi.stubEnv(name, undefined);
  await loadCommand();
  vi.unstubAllEnvs();
  return Object.fromEntries(commandsOf(parse.mock.contexts[0]));
}

function settings() {
  const names = [];
  const defaults = readSettings(new Proxy({}, { get: (_, name) => void names.push(name) }));
  return byName(names, (name) => {
    const value = defaults[name.replace("PRINTER_HUB_", "")];
    return [name, isAbsolute(String(value)) ? {} : { default: value }];
  });
}

/** What this checkout offers to those who build on it, as plain JSON. */
export const today = JSON.parse(
  JSON.stringify({
    openapi: withoutProse(openApiDocument()),
    procedures: procedures(),
    client: clientExports(),
    commands: await commands(),
    settings: settings(),
  }),
);
