import "server-only";
import { lookup as systemLookup } from "node:dns";
import { isIP, type LookupFunction } from "node:net";
import snmp, { type VarbindValue } from "net-snmp";

export const SNMP_PORT = 161;
export const SNMP_COMMUNITY = "public";

export interface SnmpTarget {
  host: string;
  port: number;
  community: string;
  timeoutMs: number;
  lookup?: LookupFunction;
}

/** IPv4 comes first: it is what a printer's SNMP is on unless someone has switched IPv6 on. */
function addressOf({ host, lookup = systemLookup }: SnmpTarget): Promise<string | undefined> {
  if (isIP(host)) return Promise.resolve(host);
  return new Promise((resolve) =>
    lookup(host, { all: true }, (error, found) => {
      const all = error || typeof found === "string" ? [] : found;
      resolve((all.find(({ family }) => family === 4) ?? all[0])?.address);
    }),
  );
}

/** One SNMP v1 GET. `refused`: the agent answered, but lacks one of the values. */
export async function snmpGet(
  target: SnmpTarget,
  oids: string[],
): Promise<VarbindValue[] | "refused" | "silent"> {
  const address = await addressOf(target);
  if (!address) return "silent";
  return new Promise((resolve) => {
    const session = snmp.createSession(address, target.community, {
      port: target.port,
      timeout: target.timeoutMs,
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
