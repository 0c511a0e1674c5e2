import { type ChildProcess, fork } from "node:child_process";
import { Semaphore } from "async-mutex";
import type { z } from "zod";
import { packageFile } from "@/package/files";
import { LabelError } from "../../label-error";
import { slicesOf } from "../../turns";
import { digestOf } from "../digest";
import { type Question, type Reply, reply, type Request } from "./messages";

export const DECODER_LIMITS = { seconds: 30, megabytes: 768, idleMs: 10_000 };
const AT_ONCE = 2;

const TROUBLES = {
  password: "The PDF is protected by a password. Save it without one.",
  damaged: "The file is damaged or cut short.",
};

/** A process that has one file open. No other file ever gets into it. */
interface Decoder {
  digest: string;
  child: ChildProcess;
  timer?: NodeJS.Timeout;
}

const DECODERS = Symbol.for("label-hub.decoders");
const shared: typeof globalThis & { [DECODERS]?: { turns: Semaphore; idle: Decoder[] } } = globalThis;
/** The launcher and Next each load their own copy of this module. */
const { turns, idle } = (shared[DECODERS] ??= { turns: new Semaphore(AT_ONCE), idle: [] });

/**
 * Asks about a file in a process of its own, which is killed at its time or memory limit. The process waits a
 * little for the next page of the same file, and then ends.
 */
export function askDecoder<Answer>(
  file: Uint8Array,
  question: Question,
  answer: z.ZodType<Answer>,
  limits = DECODER_LIMITS,
): Promise<Answer> {
  return turns.runExclusive(async () => {
    const digest = await digestOf(file);
    const warm = idle.find((one) => one.digest === digest && one.child.connected);
    if (warm) take(warm);
    else if (idle[0] && idle.length > turns.getValue()) end(idle[0]);
    const decoder = warm ?? { digest, child: start(limits) };
    try {
      const replied = await exchange(decoder.child, warm ? new Uint8Array() : file, question, limits);
      if ("trouble" in replied) throw new LabelError("validation_error", TROUBLES[replied.trouble], "file");
      if ("refusal" in replied) throw new LabelError("validation_error", replied.refusal, "file");
      const parsed = answer.parse(replied.answer);
      decoder.timer = setTimeout(() => end(decoder), limits.idleMs).unref();
      idle.push(decoder);
      return parsed;
    } catch (error) {
      end(decoder);
      throw error;
    }
  });
}

function take(decoder: Decoder): void {
  clearTimeout(decoder.timer);
  if (idle.includes(decoder)) idle.splice(idle.indexOf(decoder), 1);
}

function end(decoder: Decoder): void {
  take(decoder);
  decoder.child.kill("SIGKILL");
}

function start({ megabytes }: typeof DECODER_LIMITS): ChildProcess {
  const child = fork(packageFile("dist", "decoder.js"), [String(megabytes * 2 ** 20)], {
    // The hub's environment holds secrets. Fonts are chosen by `letteringFor`, so the canvas need not look for any.
    env: { NODE_ENV: "production", DISABLE_SYSTEM_FONTS_LOAD: "1" },
    execArgv: [],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  // An idle one must not keep the hub from ending. While it works, its deadline does.
  child.unref();
  child.channel?.unref();
  return child.on("error", () => undefined);
}

async function send(child: ChildProcess, file: Uint8Array, question: Question): Promise<void> {
  const sent = (request: Request) => new Promise((resolve) => child.send(request, resolve));
  for await (const slice of slicesOf(file)) if (await sent({ slice })) return;
  await sent({ question });
}

function exchange(
  child: ChildProcess,
  file: Uint8Array,
  question: Question,
  limits: typeof DECODER_LIMITS,
): Promise<Reply> {
  const tooHeavy = (what: string): LabelError =>
    new LabelError("limit_exceeded", `Reading the file takes more than ${what}. Simplify it.`, "file");
  let deadline: NodeJS.Timeout;
  return new Promise<unknown>((resolve, reject) => {
    deadline = setTimeout(() => reject(tooHeavy(`${limits.seconds} seconds`)), limits.seconds * 1000);
    child.once("message", resolve).once("exit", (code, signal) => {
      if (signal === "SIGKILL" || signal === "SIGABRT") reject(tooHeavy(`${limits.megabytes} MB of memory`));
      else if (signal) resolve({ trouble: "damaged" });
      else reject(new Error(`The decoder ended with exit code ${code}`));
    });
    // Where a process that has started cannot be reached, its exit tells why.
    if (child.pid === undefined) child.once("error", reject);
    else send(child, file, question).catch(reject);
  })
    .then((message) => reply.parse(message))
    .finally(() => {
      clearTimeout(deadline);
      child.removeAllListeners("message").removeAllListeners("exit");
    });
}
