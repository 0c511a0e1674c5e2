import { execFile, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream";
import { promisify } from "node:util";

/** From a range that is kept for documentation. */
export const HUB_ADDRESS = "192.0.2.1";
export const NEIGHBOUR_ADDRESS = "192.0.2.2";

const isRoot = process.getuid?.() === 0;
const UNSHARE = ["unshare", isRoot ? "-n" : "-rn"];
const WITH_IP = "PATH=$PATH:/usr/sbin:/sbin";
const CABLE = "ip link add lan type veth peer name far";

/** It needs Linux, iproute2, and leave to make namespaces. */
export const hasNamespaces =
  spawnSync(UNSHARE[0], [UNSHARE[1], "sh", "-ec", `${WITH_IP}; ${CABLE}`]).status === 0;

/** A machine with a network of its own, until the end. */
async function machine([program, ...words], onEnd) {
  const holder = spawn(program, [...words, "sh", "-c", "echo ready; exec cat"], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  onEnd(() => void holder.stdin.end());
  const [said] = await Promise.race([once(holder.stdout, "data"), once(holder, "close")]);
  if (!String(said).startsWith("ready")) throw new Error("The network namespace could not be made");
  const enter = ["-t", String(holder.pid), "-n", ...(isRoot ? [] : ["-U", "--preserve-credentials"])];
  const exec = (...command) => promisify(execFile)("nsenter", [...enter, ...command]);
  const shell = (script) => exec("sh", "-ec", `${WITH_IP}; ${script}`);

  return {
    pid: holder.pid,
    through: ["nsenter", ...enter],
    shell,
    plugIn: (link, address) =>
      shell(`ip link set lo up; ip address add ${address}/24 dev ${link}; ip link set ${link} up
        ip route add 224.0.0.0/4 dev ${link}`),

    /** Calls a function in a process there. It may use `require` and nothing of its scope. Arguments and result are JSON. */
    async run(work, ...args) {
      const script = `Promise.resolve((${work})(...${JSON.stringify(args)})).then((result) =>
        process.stdout.write(JSON.stringify(result ?? null), () => process.exit()))`;
      return JSON.parse((await exec(process.execPath, "-e", script)).stdout);
    },

    /** Keeps a script running there until the end, and waits for its first output. */
    async keep(script) {
      const kept = `${script}; process.stdin.resume().on("end", process.exit)`;
      const child = spawn("nsenter", [...enter, process.execPath, "-e", kept], {
        stdio: ["pipe", "pipe", "inherit"],
      });
      onEnd(() => void child.stdin.end());
      await once(child.stdout, "data");
    },
  };
}

/**
 * A network of this test's own, for multicast: the hub's machine and a neighbour, with a cable between them and none
 * that leads out. Give either one's `through` to `serveHub` or `startCommand`. `onEnd` takes what closes it.
 *
 * The neighbour announces and listens, since a listener on the announcer's own machine also hears its loopback address.
 */
export async function networkNamespace(onEnd) {
  const home = await machine(UNSHARE, onEnd);
  const neighbour = await machine([...home.through, "unshare", "-n"], onEnd);
  await home.shell(`${CABLE}; ip link set far netns ${neighbour.pid}`);
  await Promise.all([home.plugIn("lan", HUB_ADDRESS), neighbour.plugIn("far", NEIGHBOUR_ADDRESS)]);
  // A link has no addresses for Node until its carrier is up.
  for (const [one, link] of [
    [home, "lan"],
    [neighbour, "far"],
  ])
    await one.shell(`until ip link show ${link} | grep -q "state UP"; do sleep 0.05; done`);

  /** An address out here for a server on the hub's loopback. A Unix socket is in both worlds. */
  async function reach(url) {
    const folder = mkdtempSync(join(tmpdir(), "label-hub-relay-"));
    const path = join(folder, "socket");
    await home.keep(`const net = require("node:net"), { pipeline } = require("node:stream");
      net.createServer((from) => pipeline(from, net.connect(${new URL(url).port}, "127.0.0.1"), from, () => {}))
        .listen(${JSON.stringify(path)}, () => console.log("ready"))`);
    const relay = createServer((from) => pipeline(from, connect(path), from, () => undefined));
    await once(relay.listen(0, "127.0.0.1"), "listening");
    onEnd(() => (relay.close(), rmSync(folder, { recursive: true })));
    return `http://127.0.0.1:${relay.address().port}`;
  }

  /** Announces print ports, as printers do, by another library than the one that the hub looks with. */
  const announce = (services) =>
    neighbour.keep(`const responder = require("@homebridge/ciao").getResponder({ interface: "far" });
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
    through: home.through,
    neighbour,
    reach,
    announce,
    /** For each kind, such as `{ type: "ipp" }`, what is announced once there are `count` of each, or after `ms`. */
    browse: (kinds, { count = 1, ms = 20_000 } = {}) => neighbour.run(browse, kinds, { count, ms }),
  };
}
