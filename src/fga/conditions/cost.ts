import {
  celEnv,
  type CelFunc,
  celFunc,
  celMethod,
  CelScalar,
  type CelValue,
  isCelError,
  isCelList,
  isCelMap,
  type parse,
} from "@bufbuild/cel";

export type Expr = ReturnType<typeof parse>["expr"];

const { DYN, STRING } = CelScalar;
const TIME_ZONE_COST = 200;

/** Evaluation is synchronous, so one meter serves all. */
let left = 0;

function spend(cost: number): void {
  left -= cost;
  if (left < 0) throw new Error("too costly");
}

/** Runs an expression that went through `metered`. It has broken off if the cost is over the limit. */
export function measure<Result>(limit: number, work: () => Result): { result: Result; cost: number } {
  left = limit;
  const result = work();
  return { result, cost: limit - left };
}

function weigh(value: CelValue): void {
  spend(typeof value === "string" || value instanceof Uint8Array ? 1 + value.length / 10 : 1);
  if (isCelList(value)) for (const element of value) weigh(element);
  if (isCelMap(value)) for (const entry of value) entry.forEach(weigh);
}

/** RE2 writes `x{50}` out, and then takes at most one step for each part of that and each character. */
function matchCost(text: string, pattern: string): number {
  const counts = [...pattern.matchAll(/(\d+),?\}/g)].map(([, count]) => Number(count) + 1);
  const repeats = counts.reduce((product, count) => Math.min(product * count, 1000), 1);
  const parts = pattern.includes("){")
    ? pattern.length * repeats
    : counts.reduce((sum, count) => sum + count, pattern.length);
  // A class such as \pL, or a range that ignores case, has thousands of members.
  const classes = pattern.match(pattern.includes("(?") ? /\\p|-/gi : /\\p/gi)?.length ?? 0;
  return classes * 1000 + parts * (1 + text.length / 50);
}

/** The standard methods whose work the size of their arguments does not tell. */
function withSurcharge(method: CelFunc): CelFunc[] {
  const { name, target, result } = method;
  if (!target || method.arguments.length !== 1 || !/^(matches$|get)/.test(name)) return [];
  return [
    celMethod(name, target, [STRING], result, function (text) {
      spend(typeof this === "string" ? matchCost(this, text) : TIME_ZONE_COST);
      const answer = method.call(0, this, [text]);
      if (answer === undefined || isCelError(answer)) throw answer;
      return answer;
    }),
  ];
}

/** No expression can spell the first two names. */
export const METERED = [
  celFunc("@step", [DYN], DYN, (value) => (spend(1), value)),
  celFunc("@weigh", [DYN], DYN, (value) => (weigh(value), value)),
  ...[...celEnv().funcs].flatMap(withSurcharge),
];

/** The library has no limit of its own. So each part of the expression is made to pay for the value that it gives. */
export function metered(expr: Expr, charge = "@weigh"): Expr {
  const { case: kind, value } = expr.exprKind;
  if (kind === "selectExpr") value.operand &&= metered(value.operand, "@step");
  if (kind === "listExpr") value.elements = value.elements.map((element) => metered(element));
  if (kind === "callExpr") {
    const looksUp = value.function === "_[_]";
    value.target &&= metered(value.target);
    value.args = value.args.map((arg, index) => metered(arg, looksUp && index === 0 ? "@step" : "@weigh"));
  }
  for (const entry of kind === "structExpr" ? value.entries : []) {
    if (entry.keyKind.case === "mapKey") entry.keyKind.value = metered(entry.keyKind.value);
    entry.value &&= metered(entry.value);
  }
  if (kind === "comprehensionExpr") {
    for (const part of ["iterRange", "loopCondition", "loopStep"] as const)
      value[part] &&= metered(value[part]);
  }
  const call = { $typeName: "cel.expr.Expr.Call" as const, function: charge, args: [expr] };
  return { ...expr, exprKind: { case: "callExpr", value: call } };
}
