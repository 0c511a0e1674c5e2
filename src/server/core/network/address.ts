import { isIP, isIPv4 } from "node:net";
import ipaddr from "ipaddr.js";
import { z } from "zod";

type Address = ipaddr.IPv4 | ipaddr.IPv6;

/** Takes only the plain notations, and an IPv4 address inside an IPv6 one as IPv4. */
export function parseAddress(text: string): Address | null {
  const bare = text.replace(/%.*$/, "");
  if (!isIP(bare) || !ipaddr.isValid(bare)) return null;
  // The library would take `::1.2.3.4`, which is another address, for `::ffff:1.2.3.4`.
  return ipaddr.process(bare.replace(/^::(?=\d+\.)/, "::0:"));
}

const bitsOf = (address: Address): number => address.toByteArray().length * 8;

function parseRange(text: string): [Address, number] | null {
  const [, host = "", prefix] = /^([^/%]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const address = parseAddress(host);
  if (!address) return null;
  const written = isIP(host) === 6 ? 128 : 32;
  const bits = Number(prefix ?? written) - (written - bitsOf(address));
  return bits >= 0 && bits <= bitsOf(address) ? [address, bits] : null;
}

export const oneAddress = z
  .string()
  .trim()
  .refine((text) => parseAddress(text) !== null, "must be an IP address");

export const addressRange = z
  .string()
  .trim()
  .refine((text) => parseRange(text) !== null, "must be IP addresses or ranges such as 192.168.1.0/24");

/** Whether an address, or a whole range, lies inside one of the ranges. */
export function inRanges(addressOrRange: string, ranges: readonly string[]): boolean {
  const inner = parseRange(addressOrRange);
  return ranges
    .map(parseRange)
    .some(
      (outer) =>
        inner &&
        outer &&
        inner[0].kind() === outer[0].kind() &&
        inner[1] >= outer[1] &&
        inner[0].match(outer),
    );
}

function normalised(text: string): string {
  return isIPv4(text) ? text : (parseAddress(text)?.toString() ?? "unknown");
}

/** Walks `X-Forwarded-For` from the right for as long as the hop that wrote the entry is trusted. */
export function sourceAddress(peer: string, forwardedFor: string | null, trusted: readonly string[]): string {
  const hops = forwardedFor?.split(",") ?? [];
  let source = normalised(peer);
  while (hops.length > 0 && inRanges(source, trusted)) {
    const hop = (hops.pop() ?? "").trim().replace(/^\[(.*)\](:\d+)?$|^([\d.]+):\d+$/, "$1$3");
    // Falling back to the proxy's own address could let a stranger pass as local.
    source = normalised(hop);
  }
  return source;
}

/** What to throttle by. One IPv6 host has a whole /64 to pick addresses from. */
export function networkOf(address: string): string {
  const parsed = parseAddress(address);
  return parsed instanceof ipaddr.IPv6 ? parsed.parts.slice(0, 4).join(":") : address;
}
