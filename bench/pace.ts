import { once } from "node:events";
import { listenOnSnmp } from "@/printer/brother/emulator/network";
import { listenOnTcp } from "@/printer/emulation/tcp";
import { systemClock } from "@/printer/clock";
import { createLog } from "@/server/core/log";
import { readSettings } from "@/server/core/settings/settings";
import { createBootstrapKey } from "@/server/identity/keys/create";
import { keyCaller } from "@/server/identity/sign-in/callers";
import { tableOrder, tableQuery } from "@/server/printing/orders/from-table";
import { submit } from "@/server/printing/orders/submit";
import { addPrinter } from "@/server/printing/printers/edit";
import { startHub } from "@/server/start";
import { simulatedRoom, watched } from "../test/simulated/room";
import { afterRow, benchHub, scratchFolder } from "./hub";
import { compare } from "./measure";

const LABEL_MS = 545;
const LABELS = 40;
const TABLE = `primary_id,title,qr_payload\n${Array.from({ length: LABELS }, (_, at) => `LH-${at},Drill,https://example.com/a/${at}`).join("\n")}`;
const QUERY = { printer: "desk", template_id: "qr_two_lines" };

/** From the start of the first label to the end of the last, as the printer sees it. */
async function judge(what, { emulator, pages }, send, isConfirmed) {
  const started = once(emulator, "printing").then(() => performance.now());
  const job = await send();
  while (pages.length < LABELS) await once(emulator, "printed", { signal: AbortSignal.timeout(60_000) });
  const seconds = (performance.now() - (await started)) / 1000;
  if (!(await isConfirmed(job))) throw new Error("The batch is not confirmed");
  compare(`${what}, against the printer's own pace`, [LABELS / seconds, 1000 / LABEL_MS], "labels a second", {
    least: 0.95,
  });
  return seconds;
}

/** What has to be said of a printer that cannot say it itself. */
const setupOf = ({ model, mediumId }) => (model.usesSnmp ? {} : { model: model.id, media: mediumId });

async function onTheNetwork(what, options) {
  const printer = watched({ ...options, labelMs: LABEL_MS });
  const { emulator } = printer;
  const tcp = await listenOnTcp(emulator, "127.0.0.1", 0);
  const snmp = emulator.model.usesSnmp ? await listenOnSnmp(emulator, "127.0.0.1", 0) : undefined;
  afterRow(() => Promise.all([tcp.close(), snmp?.close()]));
  const hub = await benchHub();
  const connection = { type: "tcp", host: "127.0.0.1", port: tcp.port, snmp: snmp && { port: snmp.port } };
  await hub.call("/api/printers", { slug: "desk", name: "Desk", connection, ...setupOf(emulator) });

  const before = snmp?.requests();
  const send = () => hub.call(`/api/print/table?${new URLSearchParams(QUERY)}`, TABLE);
  const seconds = await judge(what, printer, send, async (job) => (await hub.ended(job)).confirmed);
  if (snmp) {
    compare("SNMP requests, against the limit", [(snmp.requests() - before) / seconds, 20], "a second", {
      most: 1,
    });
  }
  await hub.stop();
}

/** No other process can be given a simulated bus, so this hub runs in the benchmark's. */
async function onUsb(what, options) {
  const { wiring, add } = simulatedRoom(systemClock);
  const printer = add("usb", { ...options, labelMs: LABEL_MS });
  const { hub, stop } = await startHub(
    readSettings({ PRINTER_HUB_DATA_DIR: scratchFolder() }),
    createLog("error"),
    wiring,
  );
  afterRow(stop);
  const visit = { sourceIp: "127.0.0.1" };
  const secret = await hub.verifier.verify(await createBootstrapKey(hub), visit.sourceIp);
  const caller = await keyCaller(hub, visit, secret, { type: "key", secretId: secret.id });
  const { connection, emulator } = printer;
  await addPrinter(hub, caller, { slug: "desk", name: "Desk", connection, ...setupOf(emulator) });

  const send = async () =>
    submit(
      hub,
      caller,
      (await tableOrder(hub, caller, async () => ({ bytes: Buffer.from(TABLE) }), tableQuery.parse(QUERY)))
        .order,
    );
  await judge(what, printer, send, async ({ job_id: id }) => {
    await systemClock.wait(5000);
    return (await hub.db.job.findUnique({ where: { id } })).labelsConfirmed === LABELS;
  });
}

export async function pace() {
  await onTheNetwork("network, QL", {});
  await onTheNetwork("network, Zebra", { model: "ZPL-203", medium: "custom-102x51" });
  await onTheNetwork("network, LabelWriter 550", { model: "LW-550-Turbo" });
  await onUsb("USB, QL", {});
  await onUsb("USB, P-touch", { model: "PT-P750W", medium: "tze-24" });
  await onUsb("USB, Zebra", { model: "ZPL-203", medium: "custom-102x51" });
  await onUsb("USB, LabelWriter 450", { model: "LW-450" });
}
