import { type Actor, keyActor } from "@/server/core/audit/actor";
import type { Printer } from "@/server/core/database/generated/client";
import { HubError } from "@/server/core/errors";
import type { Caller, Visit } from "@/server/identity/caller/caller";
import { statusOf } from "@/server/identity/keys/admit";
import { countCall } from "@/server/identity/limits";
import { boundCaller, keyCaller } from "@/server/identity/sign-in/callers";
import { bindingOf, isListed } from "@/server/printing/bindings/admit";
import { requireAccess } from "@/server/printing/printers/find";
import type { Printing } from "@/server/printing/printing";
import { counted } from "../door/guard";
import { ippPathOf, parseIppPath } from "../sockets/ipp-path";
import { type Attributes, GroupTag, type Message } from "./codec";
import { printerAttributes } from "./describe";
import { OPERATIONS } from "./operations";
import { IppError, Operation, Status } from "./status";
import { numbersIn, requestedOf, stringsIn } from "./values";

/** What HTTP has said of a request. */
export interface Arrival {
  hub: Printing;
  visit: Visit;
  path: string;
  /** With its port, and checked. */
  host: string;
  isSecure: boolean;
  /** The console's address. */
  home: string;
  authorization?: string;
  /** Filled in as the caller becomes known. Somebody can be known and still be refused. */
  known: { actor?: Actor };
}

export const isSpoken = (version: number): boolean => [1, 2].includes(version >> 8);

function operationOf({ version, id, groups: [first] }: Message): Attributes {
  if (!isSpoken(version))
    throw new IppError(Status.versionNotSupported, "The printer speaks IPP 1.1 and 2.0.");
  const [charset, language] = first?.attributes.keys() ?? [];
  if (
    id < 1 ||
    first?.tag !== GroupTag.operation ||
    charset !== "attributes-charset" ||
    language !== "attributes-natural-language"
  )
    throw new IppError(
      Status.badRequest,
      "A request needs an id, and begins with its charset and its language.",
    );
  if (!/^(utf-8|us-ascii)$/i.test(stringsIn(first.attributes, charset).join()))
    throw new IppError(Status.charsetNotSupported, "Use utf-8.");
  return first.attributes;
}

async function targetOf(
  { hub, path }: Arrival,
  operation: Attributes,
): Promise<{ printer: Printer; number?: number }> {
  const [uri] = [...stringsIn(operation, "job-uri"), ...stringsIn(operation, "printer-uri")];
  if (uri === undefined) throw new IppError(Status.badRequest, "printer-uri is required.");
  const named = parseIppPath(uri);
  const { organizationId, slug } = (path === "/" ? named : parseIppPath(path)) ?? {};
  const which = slug ? { slug } : { isDefault: true };
  const printer =
    organizationId &&
    (await hub.db.printer.findFirst({ where: { organizationId, removedAt: null, ...which } }));
  if (!printer)
    throw new HubError(
      "printer_not_found",
      "There is no such printer. Its page in the console has its address.",
    );
  return { printer, number: numbersIn(operation, "job-id")[0] ?? named?.job };
}

/** A password decides, and a wrong one never falls through to the binding. The user name means nothing. */
async function identify({ hub, visit, authorization, known }: Arrival, printer: Printer): Promise<Caller> {
  const basic = /^Basic +(\S+)$/i.exec(authorization ?? "")?.[1];
  const password = basic
    ? Buffer.from(basic, "base64").toString().replace(/^.*:/s, "").trim()
    : authorization;
  if (password) {
    const secret = await hub.verifier.verify(password, visit.sourceIp);
    known.actor = keyActor(secret.key, visit.sourceIp);
    return keyCaller(hub, visit, secret, { type: "key", secretId: secret.id });
  }
  const bound = await bindingOf(hub, printer.id, "ipp");
  if (!bound || !isListed(bound, visit.sourceIp))
    throw new HubError("missing_credentials", "Give any user name, and an API key as the password.");
  known.actor = keyActor(bound.key, visit.sourceIp);
  return boundCaller(hub, visit, bound.key);
}

async function described(arrival: Arrival, printer: Printer, operation: Attributes): Promise<Attributes> {
  const { hub, host, home, visit } = arrival;
  const bound = await bindingOf(hub, printer.id, "ipp");
  const attributes = printerAttributes(printer, {
    host,
    page: `${home}/printers/${printer.id}`,
    needsKey: !(bound && isListed(bound, visit.sourceIp) && statusOf(bound.key) === "active"),
    isPrinting: Boolean(
      await hub.db.job.findFirst({
        where: { printerId: printer.id, state: "printing" },
        select: { id: true },
      }),
    ),
  });
  const asked = stringsIn(operation, "requested-attributes");
  return requestedOf(attributes, asked.length > 0 ? asked : ["all"]);
}

/** The groups that follow the operation's own in the answer. */
export async function answer(
  arrival: Arrival,
  message: Message,
  document: AsyncIterable<Uint8Array>,
): Promise<Message["groups"]> {
  const { hub, host, isSecure } = arrival;
  const operation = operationOf(message);
  const { printer, number } = await targetOf(arrival, operation);
  if (message.code === Operation.getPrinterAttributes)
    return [{ tag: GroupTag.printer, attributes: await described(arrival, printer, operation) }];
  const run = OPERATIONS[message.code];
  if (!run) throw new IppError(Status.operationNotSupported, "The printer does not have that operation.");

  const recheck = (): Promise<Caller> => identify(arrival, printer);
  const caller = (arrival.known.actor = await counted(arrival, recheck()));
  await countCall(hub, caller);
  if (caller.organizationId !== printer.organizationId)
    throw new HubError("printer_not_allowed", "This key belongs to another organization than the printer.");
  await requireAccess(hub, caller, printer, "view");
  const job = message.groups.find(({ tag }) => tag === GroupTag.job)?.attributes ?? new Map();
  const printerUri = `${isSecure ? "ipps" : "ipp"}://${host}${ippPathOf(printer)}`;
  return run({ hub, caller, recheck, printer, printerUri, operation, job, number, document });
}
