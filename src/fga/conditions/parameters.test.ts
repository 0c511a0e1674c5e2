import fc from "fast-check";
import { expect, test } from "vitest";
import { modelJson } from "#test/fga";
import { validateModel } from "../validate-model";
import { evaluate } from "./cel";
import { valueOf } from "./parameters";

const type = (name, ...generic_types) => ({ type_name: `TYPE_NAME_${name}`, generic_types });
const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 14, numRuns: 300 });
const answer = (expression, values) => evaluate(expression, new Map(Object.entries(values)), 1000).answer;
const textFrom = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 8 });

test("a duration or a timestamp is read exactly as CEL's own functions read it", () => {
  const part = fc.tuple(
    fc.nat(9999),
    fc.constantFrom("", ".", ".5", ".000001"),
    fc.constantFrom("ns", "us", "µs", "ms", "s", "m", "h"),
  );
  holds(fc.constantFrom("", "-", "+"), fc.array(part, { minLength: 1, maxLength: 4 }), (sign, parts) => {
    const text = sign + parts.flat().join("");
    expect(answer("x == duration(text)", { text, x: valueOf(type("DURATION"), text) })).toBe(true);
  });
  const dates = fc.date({ min: new Date("0002-01-01"), max: new Date("9998-01-01"), noInvalidDate: true });
  holds(dates, fc.constantFrom("Z", "456789Z", "+05:30", "-11:00"), (date, end) => {
    const text = date.toISOString().replace("Z", end);
    expect(answer("x == timestamp(text)", { text, x: valueOf(type("TIMESTAMP"), text) })).toBe(true);
  });
});

test("an address is in a range when their first bits agree", () => {
  const bitsOf = (address) =>
    address
      .split(".")
      .map((byte) => Number(byte).toString(2).padStart(8, "0"))
      .join("");
  holds(fc.ipV4(), fc.ipV4(), fc.nat(32), (address, network, length) => {
    const x = valueOf(type("IPADDRESS"), address);
    const isIn = bitsOf(address).startsWith(bitsOf(network).slice(0, length));
    expect(answer("x.in_cidr(range)", { x, range: `${network}/${length}` })).toBe(isIn);
    expect(answer("x.in_cidr(range)", { x, range: `::ffff:${network}/${96 + length}` })).toBe(isIn);
  });
});

test("any JSON is refused, or becomes a value that CEL can use", () => {
  const scalar = fc
    .constantFrom("ANY", "BOOL", "STRING", "INT", "UINT", "DOUBLE", "DURATION", "TIMESTAMP", "IPADDRESS")
    .map((name) => type(name));
  const types = fc.oneof(
    scalar,
    fc.tuple(fc.constantFrom("LIST", "MAP"), scalar).map((parts) => type(...parts)),
  );
  const values = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    textFrom(..."019.-+ehms:%"),
    fc.constantFrom("1e999", 1e300),
  );
  fc.assert(
    fc.property(types, values, (type, json) => {
      const x = valueOf(type, json);
      if (x !== undefined) expect(answer("x == x", { x })).toBe(true);
    }),
    { seed: 14, numRuns: 3000 },
  );
});

test("any expression is refused with the model, or gives an answer or a reason", async () => {
  const json = modelJson({ doc: ["viewer: [user with c]"], conditions: ["c(x: int) { x > 0 }"] });
  const pieces = textFrom(
    "x",
    "1",
    "true",
    '"a"',
    "[x]",
    "{1: x}",
    " == ",
    " < ",
    " && ",
    " in ",
    "!",
    "(",
    ")",
    ".all(y, y > x)",
    "[0]",
    " ? ",
    " : ",
  );
  const property = fc.asyncProperty(pieces, async (expression) => {
    const conditions = { c: { ...json.conditions.c, expression } };
    const error = await validateModel({ ...json, conditions }).then(
      () => null,
      (error) => error,
    );
    if (error) expect(error.code).toBe("invalid_authorization_model");
    else expect(typeof answer(expression, { x: 1n })).toMatch(/boolean|string/);
  });
  await fc.assert(property, { seed: 14, numRuns: 300 });
});
