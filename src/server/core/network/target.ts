import { lookup, type LookupAddress, type LookupAllOptions } from "node:dns";
import type { LookupFunction } from "node:net";
import { z } from "zod";
import { inRanges, parseAddress } from "./address";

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

export const NOT_CALLED = "The address is link-local, which the hub does not call.";

type LookupAll = (
  host: string,
  options: LookupAllOptions,
  done: (error: Error | null, found: LookupAddress[]) => void,
) => void;

/** A device on the local network often has a link-local address beside its own. That one is passed over. */
export function withoutForbidden(lookupAll: LookupAll): LookupFunction {
  return (host, options, done) =>
    lookupAll(host, { ...options, all: true }, (error, found) => {
      const allowed = error ? [] : found.filter(({ address }) => !isForbiddenTarget(address));
      const [first] = allowed;
      if (!first) done(error ?? new Error(NOT_CALLED), []);
      else if (options.all) done(null, allowed);
      else done(null, first.address, first.family);
    });
}

/** Checks the very addresses that a connection will use, so a name cannot change in between. */
export const checkedLookup = withoutForbidden(lookup);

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
