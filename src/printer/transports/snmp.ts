import "server-only";
import { lookup as systemLookup } from "node:dns";
import { isIP, type LookupFunction } from "node:net";
import type { VarbindValue } from "net-snmp";

export const SNMP_PORT = 161;
export const SNMP_COMMUNITY = "public";

/** For each of two tries. */
const REPLY_MS = 600;

export interface SnmpTarget {
  host: string;
  port: number;
  community: string;
}

/** `refused`: the agent answered with an error, as it does when it lacks one of the values. */
export type SnmpAnswer = VarbindValue[] | "refused" | "silent";

/** IPv4 comes first: it is what a printer's SNMP is on unless someone has switched IPv6 on. */
function addressOf(host: string, lookup: LookupFunction): Promise<string | undefined> {
  if (isIP(host)) return Promise.resolve(host);
  return new Promise((resolve) =>
    lookup(host, { all: true }, (error, found) => {
      const all = error || typeof found === "string" ? [] : found;
      resolve((all.find(({ family }) => family === 4) ?? all[0])?.address);
    }),
  );
}

/** One SNMP v1 GET. */
export async function snmpGet(
  target: SnmpTarget,
  oids: string[],
  lookup: LookupFunction = systemLookup,
): Promise<SnmpAnswer> {
  const address = await addressOf(target.host, lookup);
  if (!address) return "silent";
  const { default: snmp } = await import("net-snmp");
  return new Promise((resolve) => {
    const session = snmp.createSession(address, target.community, {
      port: target.port,
      timeout: REPLY_MS,
      retries: 1,
      transport: isIP(address) === 6 ? "udp6" : "udp4",
    });
    // A datagram that is not SNMP is an error event, which would end the process if nobody listened.
    session.on("error", () => undefined);
    session.get(oids, (error, varbinds = []) => {
      setImmediate(() => session.close());
      if (!error) resolve(varbinds.map(({ value }) => value ?? null));
      else
        resolve(["RequestFailedError", "ResponseInvalidError"].includes(error.name) ? "refused" : "silent");
    });
  });
}
