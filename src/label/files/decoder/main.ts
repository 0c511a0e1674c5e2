import { Worker } from "node:worker_threads";
import { isLabelError } from "../../label-error";
import type { Question, Reply, Request } from "./messages";
import { scan } from "./scan";
import { aboutSpreadsheet } from "./spreadsheet";

/**
 * Node can limit only the heap, and pictures lie outside it. The watch has a thread of its own, so that it also
 * ends a process that is stuck in a loop, or whose hub has died.
 */
const WATCH = `
  const { limit, parent } = require("node:worker_threads").workerData;
  setInterval(() => {
    if (process.memoryUsage.rss() > limit || process.ppid !== parent) process.kill(process.pid, "SIGKILL");
  }, 20);
`;
new Worker(WATCH, {
  eval: true,
  workerData: { limit: Number(process.argv[2]), parent: process.ppid },
}).unref();

const slices: Uint8Array[] = [];
let whole: Uint8Array | undefined;

async function answerTo(file: Uint8Array, question: Question): Promise<unknown> {
  if (question.ask === "picture") return (await import("./pictures")).pictureOf(file, question);
  if (question.ask === "sheet_list" || question.ask === "sheet_rows") return aboutSpreadsheet(file, question);
  if (question.ask === "scan") return scan(question.light, question);
  return (await import("./pdf")).aboutPdf(file, question);
}

process.on("message", (request: Request) => {
  if ("slice" in request) return void slices.push(request.slice);
  void answerTo((whole ??= Buffer.concat(slices.splice(0))), request.question)
    .then(
      (answer): Reply => ({ answer }),
      (error: unknown): Reply =>
        isLabelError(error)
          ? { refusal: error.message }
          : {
              trouble: error instanceof Error && error.name === "PasswordException" ? "password" : "damaged",
            },
    )
    .then((reply) => process.send?.(reply));
});
process.on("disconnect", () => process.exit());
// Ctrl-C and a service manager signal the whole group, while the hub still finishes its label.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => undefined);
