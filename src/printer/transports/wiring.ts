import "server-only";
import { lookup as systemLookup } from "node:dns";
import type { LookupFunction } from "node:net";
import { type Clock, systemClock } from "../clock";
import { type Kernel, systemKernel } from "./kernel";
import { snmpGet, type SnmpAnswer, type SnmpTarget } from "./snmp";
import { openTcp, type TcpPort } from "./tcp";
import { systemUsb, type UsbBus } from "./usb";

const LOOKUP_MS = 1_000;

/** All that a driver touches outside itself. */
export interface Wiring {
  clock: Clock;
  usb: UsbBus;
  kernel: Kernel;
  openTcp(host: string, port: number): Promise<TcpPort>;
  snmpGet(target: SnmpTarget, oids: string[]): Promise<SnmpAnswer>;
  /** None for a name that is unknown, or slow to resolve. */
  addressesOf(host: string): Promise<string[]>;
}

/** `lookup` resolves a printer's name, where the system's answer is not to be taken as it is. */
export function systemWiring(lookup: LookupFunction = systemLookup): Wiring {
  return {
    clock: systemClock,
    usb: systemUsb,
    kernel: systemKernel,
    openTcp: (host, port) => openTcp({ host, port, lookup }),
    snmpGet: (target, oids) => snmpGet(target, oids, lookup),
    addressesOf: (host) =>
      new Promise((resolve) => {
        setTimeout(resolve, LOOKUP_MS, []).unref();
        lookup(host, { all: true }, (error, found) =>
          resolve(error || typeof found === "string" ? [] : found.map(({ address }) => address)),
        );
      }),
  };
}
