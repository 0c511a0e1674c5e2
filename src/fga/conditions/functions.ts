import { celEnv, celFunc, celMethod, CelScalar, objectType } from "@bufbuild/cel";
import { TimestampSchema, timestampFromMs } from "@bufbuild/protobuf/wkt";
import ipaddr from "ipaddr.js";
import { METERED } from "./cost";
import { addressOf } from "./parameters";

const { BOOL, BYTES, INT, STRING } = CelScalar;

function address(text: string): Uint8Array {
  const bytes = addressOf(text);
  if (!bytes) throw new Error("an IP address is malformed");
  return bytes;
}

function inCidr(this: Uint8Array, cidr: string): boolean {
  const [, start = "", length] = /^([^/%]+)\/(0|[1-9]\d{0,2})$/.exec(cidr) ?? [];
  const network = addressOf(start);
  const bits = Number(length) - (network?.length === 4 && start.includes(":") ? 96 : 0);
  if (!network || bits < 0 || bits > network.length * 8) throw new Error("a CIDR range is malformed");
  if (network.length !== this.length) return false;
  return ipaddr.fromByteArray([...this]).match(ipaddr.fromByteArray([...network]), bits);
}

/** CEL's standard functions, and those that OpenFGA adds. */
export const ENVIRONMENT = celEnv({
  funcs: [
    ...METERED,
    celFunc("ipaddress", [STRING], BYTES, address),
    celMethod("in_cidr", BYTES, [STRING], BOOL, inCidr),
    // CEL counts seconds here, and the library milliseconds.
    celFunc("timestamp", [INT], objectType(TimestampSchema), (seconds) =>
      timestampFromMs(Number(seconds) * 1000),
    ),
  ],
});
