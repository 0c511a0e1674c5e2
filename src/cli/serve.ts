import { createLog } from "@/server/core/log";
import { readSettings } from "@/server/core/settings/settings";
import { launch } from "./launch";
import { spareMemory, tuneV8 } from "./memory";

/** Runs a hub as this process, until a signal ends it. */
export async function serve({ dev }: { dev?: boolean }): Promise<void> {
  const settings = readSettings(process.env);
  const log = createLog(settings.LOG_LEVEL);
  tuneV8();
  spareMemory(log);
  const { address, ippAddress, key, close } = await launch(settings, log, dev);

  let stopping = false;
  async function stop(): Promise<void> {
    // npm passes on the signal that a terminal has already sent, so a second one must not cut the label off.
    if (stopping) return;
    stopping = true;
    log.info("Stopping once the current labels are out");
    await close();
    process.exit(0);
  }
  for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, () => void stop());

  if (key) console.log(`\nThe bootstrap-admin key, shown this once. Sign in with it:\n\n  ${key}\n`);
  if (ippAddress) console.log(`Print dialogs reach a printer at ${ippAddress}/ipp/print/<slug>`);
  console.log(`Label Hub is at ${address}`);
  log.info({ address, data_dir: settings.DATA_DIR }, "Started");
}
