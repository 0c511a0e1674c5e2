import { writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { root } from "./run.mjs";

/**
 * Writes the client's declarations. The router's own type drags in the server's context, and with it Prisma and
 * Node, so every procedure's input and output is spelt out instead.
 */
export function writeClientTypes() {
  const [index, router] = ["index", "router"].map((name) => join(root, "src/client", `${name}.ts`));
  const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const program = ts.createProgram([index, ...fileNames.filter((file) => /src\/.*\.d\.ts$/.test(file))], {
    ...options,
    ...{ noEmit: false, incremental: false, declaration: true, emitDeclarationOnly: true },
  });
  const checker = program.getTypeChecker();
  const at = (type, ...path) =>
    path.reduce((outer, name) => checker.getTypeOfSymbol(outer.getProperty(name)), type);

  function spell(type, within = []) {
    if (within.includes(type)) return "unknown";
    const inner = (part) => spell(part, [...within, type]);
    if (type.isUnion()) return `(${type.types.map(inner).join(" | ")})`;
    if (/^Async(Generator|Iterable)$/.test(type.symbol?.name))
      return `AsyncIterable<${inner(checker.getTypeArguments(type)[0])}>`;
    if (checker.isTupleType(type)) return `[${checker.getTypeArguments(type).map(inner)}]`;
    if (checker.isArrayType(type)) return `${inner(checker.getTypeArguments(type)[0])}[]`;
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return checker.typeToString(type);
    const fields = type.getProperties().map((field) => {
      const mark = field.flags & ts.SymbolFlags.Optional ? "?" : "";
      return `${JSON.stringify(field.name)}${mark}: ${inner(checker.getTypeOfSymbol(field))};`;
    });
    const others = type.getStringIndexType();
    return `{ ${[...fields, others ? `[name: string]: ${inner(others)};` : ""].join(" ")} }`;
  }

  function spellRecord(record) {
    const entries = record.getProperties().map(({ name }) => {
      const value = at(record, name);
      if (!value.getProperty("_def")) return `${name}: ${spellRecord(value)};`;
      const kind = at(value, "_def", "type").value === "query" ? "Query" : "Mutation";
      const [input, output] = ["input", "output"].map((side) => spell(at(value, "_def", "$types", side)));
      return `${name}: TRPC${kind}Procedure<{ meta: object; input: ${input}; output: ${output} }>;`;
    });
    return `{\n${entries.join("\n")}\n}`;
  }

  const [alias] = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(router)));
  const definition = at(checker.getDeclaredTypeOfSymbol(checker.getAliasedSymbol(alias)), "_def");
  const errorShape = spell(at(definition, "_config", "$types", "errorShape"));
  writeFileSync(
    join(root, "dist/client/router.d.ts"),
    `import type { TRPCBuiltRouter, TRPCMutationProcedure, TRPCQueryProcedure } from "@trpc/server";
export type AppRouter = TRPCBuiltRouter<
{ ctx: object; meta: object; transformer: false; errorShape: ${errorShape} },
${spellRecord(at(definition, "record"))}>;\n`,
  );
  program.emit(program.getSourceFile(index), (_, text) =>
    writeFileSync(join(root, "dist/client/index.d.ts"), text),
  );
}
