import { expect, test } from "vitest";
import { isForbiddenTarget, NOT_CALLED, targetUrl, withoutForbidden } from "./target";

// These are checks on text. Nothing here opens a connection.
test.for([
  "http://169.254.1.1/",
  "http://2851995905/",
  "http://0xa9.0xfe.1.1/",
  "http://[fe80::1]/",
  "http://[::ffff:169.254.1.1]/",
  "http://[64:ff9b::169.254.1.1]/",
  "http://0.0.0.0/",
  "http://224.0.0.1/",
  "ftp://files.example/",
  "https://user:secret@hooks.example/",
  "hooks.example",
])("%s is refused as a target", (url) => {
  expect(targetUrl.safeParse(url).success).toBe(false);
});

test.for([
  "https://hooks.example/a?b=c",
  "http://192.168.1.5:8123/",
  "http://127.0.0.1/",
  "http://[fd12::1]/",
])("%s is taken as a target", (url) => expect(targetUrl.parse(url)).toBe(url));

test("a resolved address is judged without its zone", () => {
  expect(["fe80::1%eth0", "fd12::1%eth0"].map(isForbiddenTarget)).toEqual([true, false]);
});

test("a name leads only to those of its addresses that may be called", () => {
  const [own, linkLocal] = [
    { address: "192.168.1.5", family: 4 },
    { address: "fe80::1", family: 6 },
  ];
  function answer(found, options) {
    let given;
    withoutForbidden((host, all, done) => done(null, found))("printer", options, (...all) => (given = all));
    return given;
  }
  expect(answer([linkLocal, own], { all: true })).toEqual([null, [own]]);
  expect(answer([linkLocal, own], {})).toEqual([null, own.address, 4]);
  expect(answer([linkLocal], { all: true })[0].message).toBe(NOT_CALLED);
});
