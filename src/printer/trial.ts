import { describe } from "./description";
import { type Connection, type PrinterStatus, unreportedStatus } from "./driver";
import { createDriver, findModel, recognisePrinter } from "./families";
import { SNMP_COMMUNITY, SNMP_PORT } from "./transports/snmp";
import { RAW_PRINT_PORT } from "./transports/tcp";
import type { Wiring } from "./transports/wiring";

export type NetworkConnection = Extract<Connection, { type: "tcp" }>;

/** hrDeviceDescr of RFC 2790, where network printers of any make give their name. */
export const DEVICE_NAME_OID = "1.3.6.1.2.1.25.3.2.1.3.1";

export type Trial =
  | { status: PrinterStatus; modelId: string | null }
  /** What a device that the hub cannot drive calls itself. It has been sent nothing. */
  | { stranger: string };

async function statusAs(
  modelId: string | null,
  connection: NetworkConnection,
  wiring: Wiring,
): Promise<PrinterStatus> {
  const driver = createDriver({ connection, modelId, mediumId: null, wiring });
  return driver.readStatus({ fresh: true }).finally(() => driver.close());
}

async function nameAt({ host, snmp = {} }: NetworkConnection, wiring: Wiring): Promise<string | undefined> {
  if (!snmp) return undefined;
  const { port = SNMP_PORT, community = SNMP_COMMUNITY } = snmp;
  const answer = await wiring.snmpGet({ host, port, community }, [DEVICE_NAME_OID]);
  const [name] = typeof answer === "string" ? [] : answer;
  return (name instanceof Uint8Array && describe({ name: Buffer.from(name).toString() }).title) || undefined;
}

/**
 * Asks a network printer what it is and holds. What it says of itself by SNMP outranks `claimed`, so that a mistyped
 * address gets no bytes of another make. One that says nothing is taken for the claimed model, as it is once added.
 */
export async function tryAt(
  connection: NetworkConnection,
  claimed: string | null,
  wiring: Wiring,
): Promise<Trial> {
  const model = findModel(claimed);
  // Without a model a driver sends nothing to the print port.
  const [status, name] = await Promise.all([
    statusAs(model?.usesSnmp ? model.id : null, connection, wiring),
    nameAt(connection, wiring),
  ]);
  if (status.reported) {
    // SNMP answers whether or not the port is the right one.
    const port = await wiring.openTcp(connection.host, connection.port ?? RAW_PRINT_PORT).catch(() => null);
    await port?.close();
    return { status: port ? status : unreportedStatus("printer_offline"), modelId: status.modelId };
  }
  if (!status.online) return { status, modelId: claimed };

  const known = recognisePrinter({ name });
  // A print server may give the make's name and no model.
  const isOfClaimedMake = model && name?.toLowerCase().includes(model.make.toLowerCase());
  if (name && !(known ? known.modelId : isOfClaimedMake)) return { stranger: name };
  const modelId = known && !(known.guessed && known.make === model?.make) ? known.modelId : claimed;
  if (findModel(modelId)?.usesSnmp !== false) return { status, modelId };
  const asked = await statusAs(modelId, connection, wiring);
  return { status: asked, modelId: asked.modelId ?? modelId };
}
