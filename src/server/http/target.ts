import { z } from "zod";
import { inRanges, parseAddress } from "../auth/address";

/** Link-local addresses and the clouds' other metadata services, and addresses that are not one host. */
const FORBIDDEN = [
  "169.254.0.0/16",
  "fe80::/10",
  "fd00:ec2::/32",
  "100.100.100.200",
  "0.0.0.0/8",
  "224.0.0.0/3",
  "ff00::/8",
  // The first again, as IPv6 can wrap it: compatible, NAT64 and 6to4.
  "::a9fe:0/112",
  "64:ff9b::a9fe:0/112",
  "2002:a9fe::/32",
  "::",
];

/** Private and loopback addresses are fine: that is where a home's other servers are. */
export function isForbiddenTarget(host: string): boolean {
  const address = parseAddress(host.replace(/^\[|\]$/g, ""));
  return address !== null && inRanges(address.toString(), FORBIDDEN);
}

/** An address that the hub will call. Names are checked again once they are resolved. */
export const targetUrl = z
  .url({ protocol: /^https?$/, error: "must be an http or https address", abort: true })
  .max(2000)
  .refine(
    (text) => !new URL(text).username && !new URL(text).password,
    "must not hold a user name or password",
  )
  .refine(
    (text) => !isForbiddenTarget(new URL(text).hostname),
    "must not be a link-local or multicast address",
  );
