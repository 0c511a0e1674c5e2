import fc from "fast-check";
import { expect, test } from "vitest";
import { whoami } from "#test/callers";
import { testHub } from "#test/hub";
import { addressRange, inRanges, networkOf, sourceAddress } from "./address";

test("allowed_ips takes IPv4 and IPv6 addresses and ranges", async () => {
  const { key } = await testHub();
  const client = await key("read", { allowed_ips: ["192.168.1.0/24", "10.0.0.7", "2001:db8:1::/48"] });
  for (const address of ["192.168.1.255", "::ffff:192.168.1.4", "10.0.0.7", "2001:db8:1:ffff::1"]) {
    expect(await whoami(client.from(address)), address).toBe(200);
  }
  for (const address of ["192.168.2.0", "10.0.0.70", "2001:db8:2::1", "::192.168.1.4", "::1", ""]) {
    expect(await whoami(client.from(address)), address).toBe("ip_not_allowed");
  }
});

test("X-Forwarded-For counts only from a trusted proxy", async () => {
  const { key } = await testHub({ env: { TRUSTED_PROXIES: "10.0.0.0/24" } });
  const client = await key("read", { allowed_ips: ["192.168.1.4"] });
  const via = (peer, forwarded) => whoami(client.from(peer).with({ "x-forwarded-for": forwarded }));
  expect(await via("10.0.0.1", "192.168.1.4")).toBe(200);
  expect(await via("10.0.1.1", "192.168.1.4")).toBe("ip_not_allowed");
  expect(await via("10.0.0.1", "192.168.1.4, 203.0.113.9")).toBe("ip_not_allowed");
});

test.for([
  [null, "10.0.0.1"],
  ["203.0.113.9, 10.0.0.2", "203.0.113.9"],
  ["203.0.113.9:4711", "203.0.113.9"],
  ["[2001:db8::1]:4711", "2001:db8::1"],
  ["203.0.113.9, nonsense", "unknown"],
])("behind a trusted proxy, %s comes from %s", ([forwarded, source]) => {
  expect(sourceAddress("::ffff:10.0.0.1", forwarded, ["10.0.0.0/24"])).toBe(source);
});

test("an IPv4 range holds exactly the addresses that share its leading bits", () => {
  const text = (number) => [24, 16, 8, 0].map((shift) => (number >>> shift) & 255).join(".");
  fc.assert(
    fc.property(fc.nat(2 ** 32 - 1), fc.nat(31), fc.nat(32), (base, flipped, bits) => {
      expect(inRanges(text(base ^ (1 << (31 - flipped))), [`${text(base)}/${bits}`])).toBe(flipped >= bits);
    }),
  );
});

test("only the plain notations are ranges", () => {
  for (const text of [
    "10.1",
    "010.0.0.1",
    "0x7f.0.0.1",
    "10.0.0.0/",
    "::/129",
    "::ffff:10.0.0.0/8",
    "hub.test",
  ]) {
    expect(addressRange.safeParse(text).success, text).toBe(false);
  }
});

test("the addresses of one IPv6 /64 are throttled as one", () => {
  expect(networkOf("2001:db8::1")).toBe(networkOf("2001:db8::ffff:2"));
  expect(networkOf("2001:db8::1")).not.toBe(networkOf("2001:db8:0:1::1"));
});
