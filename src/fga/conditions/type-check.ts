import type { CelType } from "@bufbuild/cel";
import type { ParameterType } from "../definition";
import type { Expr } from "./cost";
import { ENVIRONMENT } from "./functions";
import { nameOf } from "./parameters";

/** The types of names, as CEL calls them. What a list or a map holds is `dyn`, and is checked when it is used. */
type Scope = Map<string, string>;

const CEL_NAMES = new Map([
  ["any", "dyn"],
  ["ipaddress", "bytes"],
  ["timestamp", "google.protobuf.Timestamp"],
  ["duration", "google.protobuf.Duration"],
]);
const TYPES = ["bool", "bytes", "double", "int", "list", "map", "null_type", "string", "type", "uint"];

const fits = (type: string, wanted: string): boolean => type === wanted || type === "dyn" || wanted === "dyn";
const common = (types: string[]): string => (new Set(types).size === 1 && types[0]) || "dyn";

function resultOf(name: string, target: string | undefined, args: string[]): string | undefined {
  const [first = "", second = ""] = args;
  if (name === "_[_]") return fits(first, "list") || fits(first, "map") ? "dyn" : undefined;
  if (name === "_?_:_") return fits(first, "bool") ? common(args.slice(1)) : undefined;
  if (["_&&_", "_||_", "@not_strictly_false"].includes(name))
    return args.every((arg) => fits(arg, "bool")) ? "bool" : undefined;
  if (["_==_", "_!=_"].includes(name))
    return fits(first, second) || args.includes("null_type") ? "bool" : undefined;
  const takes = (type?: string, wanted?: CelType): boolean =>
    type && wanted ? fits(type, wanted.name) : !type && !wanted;
  const results = [...(ENVIRONMENT.funcs.find(name) ?? [])]
    .filter((one) => takes(target, one.target) && one.arguments.length === args.length)
    .filter((one) => args.every((arg, index) => takes(arg, one.arguments[index])))
    .map(({ result }) => result.name);
  return results.length > 0 ? common(results) : undefined;
}

function typeOf(expr: Expr | undefined, scope: Scope): string {
  if (!expr) throw new Error("it is incomplete");
  const { case: kind, value } = expr.exprKind;
  const inner = (part: Expr | undefined): string => typeOf(part, scope);
  switch (kind) {
    case "constExpr":
      return String(value.constantKind.case)
        .replace(/(64)?Value/, "")
        .replace("null", "null_type");
    case "identExpr": {
      const type = scope.get(value.name) ?? (TYPES.includes(value.name) && "type");
      if (!type) throw new Error(`${value.name} is not one of its parameters`);
      return type;
    }
    case "selectExpr":
      if (!fits(inner(value.operand), "map")) throw new Error(`only a map can have the field ${value.field}`);
      return value.testOnly ? "bool" : "dyn";
    case "listExpr":
      value.elements.forEach(inner);
      return "list";
    case "structExpr":
      for (const { keyKind, value: entry } of value.entries) {
        if (keyKind.case === "mapKey") inner(keyKind.value);
        inner(entry);
      }
      if (value.messageName) throw new Error(`there is no type ${value.messageName}`);
      return "map";
    case "callExpr": {
      const [target, args] = [value.target && inner(value.target), value.args.map(inner)];
      const result = resultOf(value.function, target, args);
      if (!result)
        throw new Error(`there is no ${target ? `${target}.` : ""}${value.function}(${args.join(", ")})`);
      return result;
    }
    case "comprehensionExpr": {
      if (!resultOf("_[_]", undefined, [inner(value.iterRange)]))
        throw new Error("a macro needs a list or a map");
      const loop = new Map(scope).set(value.iterVar, "dyn").set(value.accuVar, inner(value.accuInit));
      typeOf(value.loopStep, loop);
      return typeOf(value.result, loop);
    }
    default:
      throw new Error("it is incomplete");
  }
}

/** The library has no checker. This one throws on an unknown name, a call that cannot work, or a result that is no bool. */
export function checkTypes(expr: Expr, parameters: Record<string, ParameterType>): void {
  const scope: Scope = new Map();
  for (const [name, type] of Object.entries(parameters)) {
    const outer = nameOf(type).replace(/<.*/, "");
    scope.set(name, CEL_NAMES.get(outer) ?? outer);
  }
  const result = typeOf(expr, scope);
  if (!fits(result, "bool")) throw new Error(`it gives ${result}, not bool`);
}
