import { on, once } from "node:events";
import { createServer } from "node:net";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { csvOf, itemAt } from "./heavy";
import { afterRow, benchHub } from "./hub";
import { compare, sideBySide, skip, timed, under } from "./measure";

const ROWS = 5000;

export async function firstByte() {
  const printer = createServer((socket) => {
    socket.on("error", () => undefined).once("data", () => printer.emit("byte"));
  }).listen(0, "127.0.0.1");
  await once(printer, "listening");
  afterRow(() => printer.close());
  const hub = await benchHub();
  const connection = { type: "tcp", host: "127.0.0.1", port: printer.address().port, snmp: false };
  await hub.call("/api/printers", { slug: "tcp", name: "TCP", model: "QL-820NWB", media: "62", connection });

  async function print() {
    const start = performance.now();
    const arrived = once(printer, "byte", { signal: AbortSignal.timeout(10_000) }).then(() =>
      performance.now(),
    );
    const [at, job] = await Promise.all([arrived, hub.print({ printer: "tcp" })]);
    await hub.ended(job);
    return at - start;
  }
  const times = await sideBySide(31, print, () => timed(() => hub.call("/healthz")));
  compare("first byte against /healthz", times, "ms", { most: 15 });
}

export async function table() {
  const hub = await benchHub();
  const events = createInterface(Readable.fromWeb((await hub.raw("/api/events")).body)).on(
    "error",
    () => undefined,
  );
  async function printed(count) {
    for await (const [line] of on(events, "line", { signal: AbortSignal.timeout(600_000) })) {
      if (line.includes(`"labels_printed":${count},`)) return;
    }
  }
  const csv = csvOf(ROWS);
  const sendTable = () => hub.call("/api/print/table?template_id=qr_two_lines", csv);
  const sendOne = () => hub.print(itemAt(0));

  async function firstLabel(send) {
    const start = performance.now();
    const [job] = await Promise.all([send(), printed(1)]);
    const took = performance.now() - start;
    if (send === sendTable) await hub.call(`/api/jobs/${job.job_id}/cancel`, "");
    await hub.ended(job);
    await sleep(200);
    return took;
  }
  const times = await sideBySide(
    7,
    () => firstLabel(sendTable),
    () => firstLabel(sendOne),
  );
  compare("first label of 5,000 against a single one", times, "ms", { most: 10 });
  if (process.platform !== "linux") return skip("Memory is read on Linux only.");
  await Promise.all([sendTable(), printed(ROWS)]);
  under("peak, with the whole table printed", hub.megabytes("VmHWM"), 400);
}
