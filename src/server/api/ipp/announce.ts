import type { AddressInfo } from "node:net";
import { hostname, networkInterfaces } from "node:os";
import ciao, { type CiaoService, type Responder, type ServiceOptions } from "@homebridge/ciao";
import { Mutex } from "async-mutex";
import { DEFAULT_ORGANIZATION } from "@/server/core/audit/actor";
import type { Printer } from "@/server/core/database/generated/client";
import { statusOf } from "@/server/identity/keys/admit";
import type { Printing } from "@/server/printing/printing";
import { ippPathOf } from "../sockets/ipp-path";
import { factsOf } from "./describe";
import { FORMATS } from "./ticket";
import { within } from "./values";

/** IPP Everywhere's, and AirPrint's. */
const SUBTYPES = ["print", "universal"];
/** A name has 63 bytes, and a clash adds a number. */
const NAME_BYTES = 56;

interface Announced {
  service: CiaoService;
  /** Its options. */
  as: string;
  probing?: Promise<void>;
}

/** The library would take a dot for the end of the name. */
function nameOf(printer: Printer, all: Printer[]): string {
  const isShared = all.some(({ id, name }) => id !== printer.id && name === printer.name);
  const apart =
    printer.organizationId === DEFAULT_ORGANIZATION
      ? printer.slug
      : `${printer.organizationId} ${printer.slug}`;
  const end = isShared ? ` - ${within(28, apart ?? "")}` : "";
  return within(NAME_BYTES - end.length, printer.name.replace(/[.\\\s]+/g, " ")).trim() + end;
}

function txtOf(printer: Printer, needsKey: boolean, home: string): Record<string, string> {
  const { colour, make, product, urf, makeAndModel } = factsOf(printer);
  return {
    txtvers: "1",
    qtotal: "1",
    rp: ippPathOf(printer).slice(1),
    ty: makeAndModel,
    product: `(${makeAndModel})`,
    usb_MFG: make,
    usb_MDL: product,
    note: "",
    adminurl: within(240, `${home}/printers/${printer.id}`),
    UUID: printer.id,
    pdl: FORMATS.join(),
    URF: urf.join(),
    kind: "label,roll",
    Color: colour ? "T" : "F",
    Duplex: "F",
    TLS: "1.3",
    PaperMax: "<legal-A4",
    air: needsKey ? "username,password" : "none",
  };
}

/** The library's own list leaves out each that `ip` calls `eth0@if7` or the like: a VLAN's, and a container's. */
function interfaceNames(): string[] {
  return Object.entries(networkInterfaces()).flatMap(([name, addresses]) => (addresses?.length ? name : []));
}

/** Announces every printer by DNS-SD, on the interfaces that the hub listens on. */
export function announcer(hub: Printing, { address, port }: AddressInfo, homeOn: (host: string) => string) {
  const isEverywhere = ["0.0.0.0", "::"].includes(address);
  let open: { responder: Responder; on: string } | undefined;
  const announced = new Map<string, Announced>();
  const [turn, state] = [new Mutex(), { closed: false }];
  const complain = (err: unknown): void => hub.log.warn({ err }, "A printer could not be announced");

  async function wanted(): Promise<Map<string, ServiceOptions>> {
    const printers = await hub.db.printer.findMany({
      where: { removedAt: null },
      include: { bindings: { where: { door: "ipp" }, include: { key: true } } },
    });
    const home = homeOn(`${hostname().replace(/\..*/, "")}.local`);
    const services = printers.flatMap((printer) =>
      ["ipp", "ipps"].map((type): [string, ServiceOptions] => {
        // Services that share a host name take each other for rivals.
        const host = `label-hub-${printer.id.slice(-8)}-${type}`;
        const needsKey = !printer.bindings.some(({ key }) => statusOf(key) === "active");
        const reach = {
          disabledIpv6: !address.includes(":"),
          restrictedAddresses: isEverywhere ? undefined : [address],
        };
        const name = nameOf(printer, printers) || "Label printer";
        return [
          host,
          {
            name,
            type,
            subtypes: SUBTYPES,
            port,
            hostname: host,
            txt: txtOf(printer, needsKey, home),
            ...reach,
          },
        ];
      }),
    );
    return new Map(services);
  }

  /** A network may come up after the hub has started. */
  async function currentResponder(): Promise<Responder> {
    const names = isEverywhere ? interfaceNames() : [address];
    const on = names.join();
    if (open?.on === on) return open.responder;
    await open?.responder.shutdown().catch(complain);
    announced.clear();
    open = { responder: ciao.getResponder({ interface: isEverywhere ? names : address }), on };
    return open.responder;
  }

  async function update(): Promise<void> {
    if (state.closed) return;
    const [services, responder] = [await wanted(), await currentResponder()];
    const outdated = [...announced].filter(([host, { as }]) => as !== JSON.stringify(services.get(host)));
    const withdrawn = outdated.filter(([, { probing }]) => !probing);
    // Once a service is withdrawn while it probes for its name, the library announces no other. So that waits.
    outdated
      .find(([, { probing }]) => probing)?.[1]
      .probing?.then(updateInTurn)
      .catch(complain);
    for (const [host] of withdrawn) announced.delete(host);
    await Promise.all(withdrawn.map(([, { service }]) => service.destroy().catch(complain)));
    for (const [host, options] of services) {
      if (announced.has(host)) continue;
      const service = responder.createService(options);
      service.on("name-change", (name) =>
        hub.log.info({ name }, "A printer's name is taken, so it is announced under another"),
      );
      const entry: Announced = { service, as: JSON.stringify(options) };
      entry.probing = service
        .advertise()
        .catch(complain)
        .finally(() => delete entry.probing);
      announced.set(host, entry);
    }
  }

  const updateInTurn = (): Promise<void> => turn.runExclusive(update);
  return {
    update: updateInTurn,
    close(): Promise<void> {
      state.closed = true;
      return turn.runExclusive(async () => open?.responder.shutdown().catch(complain));
    },
  };
}
