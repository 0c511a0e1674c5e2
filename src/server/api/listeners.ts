import { Mutex } from "async-mutex";
import { repeat } from "@/server/core/events/repeat";
import type { Printing } from "@/server/printing/printing";

const RETRY_MS = 60_000;

interface Open {
  close(): Promise<void>;
}

/** Opens the doors that have ports of their own, and loads only those. `home` is where the console listens. */
export async function openListeners(hub: Printing, home: { scheme: string; port: number }): Promise<Open> {
  const { IPP_PORT } = hub.settings;
  const ipp =
    IPP_PORT === undefined ? undefined : await (await import("./ipp/server")).openIpp(hub, IPP_PORT, home);
  const raw = new Map<number, Open & { printerId: string }>();
  const [turn, state] = [new Mutex(), { closed: false }];

  const rawPorts = (): Promise<number[]> =>
    turn.runExclusive(async () => {
      const wanted = state.closed ? [] : await hub.db.binding.findMany({ where: { door: "raw" } });
      for (const [port, open] of raw) {
        if (wanted.some((one) => one.port === port && one.printerId === open.printerId)) continue;
        raw.delete(port);
        await open.close();
      }
      for (const { printerId, port } of wanted) {
        if (!port || raw.has(port)) continue;
        const { openRawPort } = await import("./raw/port");
        await openRawPort(hub, printerId, port).then(
          (open) => raw.set(port, { ...open, printerId }),
          (err: unknown) => hub.log.warn({ err, port }, "A raw port is not open"),
        );
      }
      return [...raw.keys()];
    });

  hub.listeners = { ipp, rawPorts };
  await rawPorts();
  const following = repeat(hub.log, RETRY_MS, async () => {
    await rawPorts();
    await ipp?.announce();
  });
  const unsubscribe = hub.events.subscribe(({ type }) => {
    if (["printer.changed", "printer.tape_changed", "access.changed"].includes(type)) following.wake();
  });
  return {
    async close() {
      state.closed = true;
      unsubscribe();
      await Promise.all([following.stop(), rawPorts(), ipp?.close()]);
    },
  };
}
