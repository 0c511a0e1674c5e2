import "server-only";
import { isIPv6 } from "node:net";
import snmp, { type VarbindValue } from "net-snmp";

export const SNMP_PORT = 161;
export const SNMP_COMMUNITY = "public";

export interface SnmpTarget {
  host: string;
  port: number;
  community: string;
  timeoutMs: number;
}

/** One SNMP v1 GET. `refused`: the agent answered, but lacks one of the values. */
export function snmpGet(target: SnmpTarget, oids: string[]): Promise<VarbindValue[] | "refused" | "silent"> {
  return new Promise((resolve) => {
    const session = snmp.createSession(target.host, target.community, {
      port: target.port,
      timeout: target.timeoutMs,
      retries: 1,
      transport: isIPv6(target.host) ? "udp6" : "udp4",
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
