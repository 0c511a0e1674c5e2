import { isIP } from "node:net";
import ipaddr from "ipaddr.js";
import { z } from "zod";
import type { ParameterType } from "../definition";

/** What CEL takes. It tells a uint, a duration and a timestamp by the name of their protobuf message. */
export type Value =
  | boolean
  | number
  | bigint
  | string
  | null
  | Uint8Array
  | { $typeName: string }
  | Value[]
  | Map<string, Value>;

const SECOND = 1_000_000_000n;
const MAX_INT = 2n ** 63n - 1n;
const NANOS_IN = new Map(
  Object.entries({ ns: 1, us: 1e3, µs: 1e3, μs: 1e3, ms: 1e6, s: 1e9, m: 60e9, h: 3600e9 }),
);
const DURATION_PART = new RegExp(
  String.raw`(?=\.?\d)(\d*)(?:\.(\d*))?(${[...NANOS_IN.keys()].join("|")})`,
  "gy",
);

/** In nanoseconds, from Go's form: `1h30m`, `-1.5s`, or a bare `0`. */
function nanosOf(text: string): bigint | undefined {
  const parts = text.replace(/^[+-]/, "");
  if (parts === "0") return 0n;
  let [nanos, length] = [0n, 0];
  for (const [part, whole = "", fraction = "", unit = ""] of parts.matchAll(DURATION_PART)) {
    const size = BigInt(NANOS_IN.get(unit) ?? 0);
    nanos += (BigInt(whole + fraction) * size) / 10n ** BigInt(fraction.length);
    length += part.length;
  }
  if (length === 0 || length < parts.length || nanos > MAX_INT) return undefined;
  return text.startsWith("-") ? -nanos : nanos;
}

/** An address is its bytes. An IPv4 address that is written as IPv6 is the IPv4 one. */
export function addressOf(text: string): Uint8Array | undefined {
  return isIP(text) && ipaddr.isValid(text) ? Uint8Array.from(ipaddr.process(text).toByteArray()) : undefined;
}

function anyOf(value: unknown): Value {
  if (typeof value === "string" || typeof value === "number" || typeof value === "boolean") return value;
  if (Array.isArray(value)) return value.map(anyOf);
  return value ? new Map(Object.entries(value).map(([key, inner]) => [key, anyOf(inner)])) : null;
}

const short = z.string().max(128);
const decimal = short.regex(/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i).transform(Number);
const double = z.union([z.number(), decimal.pipe(z.number())]);
const int = z
  .union([short.regex(/^[+-]?\d+$/), double.refine(Number.isInteger)])
  .transform((value) => BigInt(value))
  .pipe(z.int64());

const SCALARS = {
  TYPE_NAME_ANY: z.unknown().transform(anyOf),
  TYPE_NAME_BOOL: z.boolean(),
  TYPE_NAME_STRING: z.string(),
  TYPE_NAME_DOUBLE: double,
  TYPE_NAME_INT: int,
  TYPE_NAME_UINT: int
    .pipe(z.uint64())
    .transform((value) => ({ $typeName: "google.protobuf.UInt64Value", value })),
  TYPE_NAME_DURATION: short
    .transform(nanosOf)
    .pipe(z.bigint())
    .transform((nanos) => ({
      $typeName: "google.protobuf.Duration",
      seconds: nanos / SECOND,
      nanos: Number(nanos % SECOND),
    })),
  TYPE_NAME_TIMESTAMP: short
    .pipe(z.iso.datetime({ offset: true }).regex(/T\d\d:\d\d:\d\d/))
    .transform((text) => ({
      $typeName: "google.protobuf.Timestamp",
      seconds: BigInt(Date.parse(text.replace(/\.\d+/, "")) / 1000),
      nanos: Number((/\.(\d{1,9})/.exec(text)?.[1] ?? "").padEnd(9, "0")),
    })),
  TYPE_NAME_IPADDRESS: short.transform(addressOf).pipe(z.instanceof(Uint8Array)),
};

/** A JSON value as CEL takes it, by OpenFGA's rules. Undefined if it is not of the type. */
export function valueOf({ type_name, generic_types }: ParameterType, json: unknown): Value | undefined {
  if (type_name !== "TYPE_NAME_LIST" && type_name !== "TYPE_NAME_MAP")
    return SCALARS[type_name].safeParse(json).data;
  const [inner] = generic_types ?? [];
  const isList = type_name === "TYPE_NAME_LIST";
  if (!inner || typeof json !== "object" || !json || Array.isArray(json) !== isList) return undefined;
  const values = new Map<string, Value>();
  for (const [key, one] of Object.entries(json)) {
    const value = valueOf(inner, one);
    if (value === undefined) return undefined;
    values.set(key, value);
  }
  return isList ? [...values.values()] : values;
}

/** As a model's source spells it: `int`, `list<string>`. */
export function nameOf({ type_name, generic_types }: ParameterType): string {
  const name = type_name.slice("TYPE_NAME_".length).toLowerCase();
  return generic_types?.length ? `${name}<${generic_types.map(nameOf).join()}>` : name;
}
