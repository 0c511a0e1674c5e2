import { expect, it } from "vitest";
import { isLoopback } from "./loopback";

it("tells the addresses that only this computer can open", () => {
  const local = [
    "localhost:8095",
    "hub.localhost",
    "127.0.0.1",
    "127.1",
    "[::1]",
    "0.0.0.0",
    "[::ffff:127.0.0.1]",
  ];
  const others = [
    "hub.local",
    "192.168.1.127",
    "localhost.example.com",
    "127.0.0.1.example.com",
    "[fd00::1]",
  ];
  expect([...local, ...others].filter((host) => isLoopback(`http://${host}/join#token`))).toEqual(local);
});
