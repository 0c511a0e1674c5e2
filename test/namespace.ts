import { execFile, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream";
import { promisify } from "node:util";

/** The one address in a namespace beside loopback. It is from a range that is kept for documentation. */
export const NAMESPACE_ADDRESS = "192.0.2.1";

const isRoot = process.getuid?.() === 0;
const UNSHARE = [isRoot ? "-n" : "-rn", "sh", "-ec"];
// Both ends of the cable are inside, so nothing can leave.
const SET_UP = `PATH=$PATH:/usr/sbin:/sbin; ip link set lo up; ip link add lan type veth peer name far
  ip address add ${NAMESPACE_ADDRESS}/24 dev lan; ip link set far up; ip link set lan up; ip route add 224.0.0.0/4 dev lan`;

/** It needs Linux, iproute2, and leave to make namespaces. */
export const hasNamespaces = spawnSync("unshare", [...UNSHARE, SET_UP]).status === 0;

/**
 * A network of this test's own, for multicast. Give `through` to `serveHub` or `startCommand` to run the command in it.
 * The test's own process stays outside, and reaches in with `run` and `reach`. `onEnd` takes what closes it.
 */
export async function networkNamespace(onEnd) {
  const holder = spawn("unshare", [...UNSHARE, `${SET_UP}; echo ready; exec cat`], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  onEnd(() => void holder.stdin.end());
  const [said] = await Promise.race([once(holder.stdout, "data"), once(holder, "close")]);
  if (!String(said).startsWith("ready")) throw new Error("The network namespace could not be made");
  const through = [
    "nsenter",
    "-t",
    String(holder.pid),
    "-n",
    ...(isRoot ? [] : ["-U", "--preserve-credentials"]),
  ];

  /** Calls a function in a process inside. It may use `require` and nothing of its scope. Arguments and result are JSON. */
  async function run(work, ...args) {
    const script = `Promise.resolve((${work})(...${JSON.stringify(args)})).then((result) =>
      process.stdout.write(JSON.stringify(result ?? null), () => process.exit()))`;
    return JSON.parse(
      (await promisify(execFile)(through[0], [...through.slice(1), process.execPath, "-e", script])).stdout,
    );
  }

  /** Keeps a script running inside until the end, and waits for its first output. */
  async function keep(script) {
    const words = [
      ...through.slice(1),
      process.execPath,
      "-e",
      `${script}; process.stdin.resume().on("end", process.exit)`,
    ];
    const child = spawn(through[0], words, { stdio: ["pipe", "pipe", "inherit"] });
    onEnd(() => void child.stdin.end());
    await once(child.stdout, "data");
  }

  /** An address out here for a server on loopback in there. A Unix socket is in both worlds. */
  async function reach(url) {
    const folder = mkdtempSync(join(tmpdir(), "label-hub-relay-"));
    const path = join(folder, "socket");
    await keep(`const net = require("node:net"), { pipeline } = require("node:stream");
      net.createServer((from) => pipeline(from, net.connect(${new URL(url).port}, "127.0.0.1"), from, () => {}))
        .listen(${JSON.stringify(path)}, () => console.log("ready"))`);
    const relay = createServer((from) => pipeline(from, connect(path), from, () => undefined));
    await once(relay.listen(0, "127.0.0.1"), "listening");
    onEnd(() => (relay.close(), rmSync(folder, { recursive: true })));
    return `http://127.0.0.1:${relay.address().port}`;
  }

  /** Announces print ports, as printers do, by another library than the one that the hub looks with. */
  const announce = (services) =>
    keep(`const responder = require("@homebridge/ciao").getResponder({ interface: "lan" });
      Promise.all(${JSON.stringify(services)}.map((one, at) =>
        responder.createService({ type: "pdl-datastream", hostname: "printer-" + at, ...one }).advertise(),
      )).then(() => console.log("ready"))`);

  function browse(kinds, { count, ms }) {
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    const bonjour = new (require("bonjour-service").Bonjour)();
    const browsers = kinds.map((kind) => bonjour.find(kind));
    const found = () =>
      browsers.map(({ services }) =>
        services.map(({ name, port, txt, addresses }) => ({ name, port, txt, addresses })),
      );
    return new Promise((resolve) => {
      setTimeout(() => resolve(found()), ms);
      setInterval(() => browsers.forEach((browser) => browser.update()), 1000);
      setInterval(() => found().every(({ length }) => length >= count) && resolve(found()), 50);
    });
  }

  return {
    through,
    run,
    reach,
    announce,
    /** For each kind, such as `{ type: "ipp" }`, what is announced once there are `count` of each, or after `ms`. */
    browse: (kinds, { count = 1, ms = 20_000 } = {}) => run(browse, kinds, { count, ms }),
  };
}
