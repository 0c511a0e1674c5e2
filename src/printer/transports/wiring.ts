import "server-only";
import type { LookupFunction } from "node:net";
import { type Clock, systemClock } from "../clock";
import { type Kernel, systemKernel } from "./kernel";
import { snmpGet, type SnmpAnswer, type SnmpTarget } from "./snmp";
import { openTcp, type TcpPort } from "./tcp";
import { systemUsb, type UsbBus } from "./usb";

/** All that a driver touches outside itself. */
export interface Wiring {
  clock: Clock;
  usb: UsbBus;
  kernel: Kernel;
  openTcp(host: string, port: number): Promise<TcpPort>;
  snmpGet(target: SnmpTarget, oids: string[]): Promise<SnmpAnswer>;
}

/** `lookup` resolves a printer's name, where the system's answer is not to be taken as it is. */
export function systemWiring(lookup?: LookupFunction): Wiring {
  return {
    clock: systemClock,
    usb: systemUsb,
    kernel: systemKernel,
    openTcp: (host, port) => openTcp({ host, port, lookup }),
    snmpGet: (target, oids) => snmpGet(target, oids, lookup),
  };
}
