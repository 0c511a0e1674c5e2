import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { inkBounds, scan } from "./bitmaps";
import { tempFolder } from "./hub";
import { freePort, hubWithDoors, patterned, pwgOf } from "./ipp";
import { barcode, pdfOf, shippingLabel, TRACKING } from "./pdfs";

// CUPS shares no code with the hub. `.ci/run` installs it.

const SUITE = "/usr/share/cups/ipptool/ipp-everywhere.test";
const CUPSD = "/usr/sbin/cupsd";
const SAMPLES = "document-a4.pdf document-letter.pdf document-a4.ps document-letter.ps color.jpg gray.jpg";
/** CUPS goes on once it has seen a job end, and asks for that ever more rarely. */
const PATIENT = { interval: 250, timeout: 90_000 };
const run = (command, args, options) => promisify(execFile)(command, args, { timeout: 100_000, ...options });

test.skipIf(!existsSync(SUITE))(
  "ipptool passes the IPP Everywhere suite, and can change to TLS",
  async () => {
    const [t, cwd] = [await hubWithDoors(), tempFolder()];
    // Debian ships none of the samples, and ipptool stops at the first that is missing.
    for (const name of SAMPLES.split(" ")) writeFileSync(join(cwd, name), "");
    writeFileSync(join(cwd, "label.pwg"), pwgOf(patterned(696, 271)));
    const suite = readFileSync(SUITE, "utf8").replace(/^# Test printing all[^]*/m, "");
    writeFileSync(join(cwd, "all.test"), suite.replace('"ipp-2.0.test"', "<ipp-2.0.test>"));
    const address = `me:${t.adminKey}@127.0.0.1:${t.port}/ipp/print/virtual`;
    const ipptool = (...args) =>
      run("ipptool", args, { cwd, env: { ...process.env, HOME: cwd, CUPS_SERVERROOT: cwd } }).then(
        ({ stdout }) => stdout,
        ({ stdout, stderr }) => `[FAIL] ${stdout}${stderr}`,
      );

    const report = await ipptool("-tI", "-d", "NOPRINT=1", "-f", "label.pwg", `ipp://${address}`, "all.test");
    expect(report).not.toContain("[FAIL]");
    expect(report).toMatch(/PWG 5100\.14.*\[PASS\]/);
    expect(report.match(/\[PASS\]/g).length).toBeGreaterThanOrEqual(31);
    for (const how of [["-E", `ipp://${address}`], [`ipps://${address}`]])
      expect(await ipptool("-t", "-f", "label.pwg", ...how, "validate-job.test")).toMatch(
        /^(?!\[FAIL)[^]*\[PASS\]/,
      );
  },
);

async function privateCups() {
  const [folder, port] = [tempFolder(), await freePort()];
  chmodSync(folder, 0o755);
  mkdirSync(join(folder, "ssl"));
  const open = ["<Policy default>", "<Limit All>", "</Limit>", "</Policy>"];
  writeFileSync(join(folder, "c.conf"), [`Listen 127.0.0.1:${port}`, "Browsing No", ...open, ""].join("\n"));
  const folders = ["ServerRoot", "RequestRoot", "CacheDir", "StateDir"].map((name) => `${name} ${folder}\n`);
  const files = ["ErrorLog", "AccessLog", "PageLog", "Printcap"].map((name) => `${name} ${folder}/${name}\n`);
  writeFileSync(join(folder, "f.conf"), [...folders, ...files].join(""));
  const cupsd = spawn(CUPSD, ["-f", "-c", join(folder, "c.conf"), "-s", join(folder, "f.conf")], {
    stdio: "ignore",
  });
  const ended = once(cupsd, "close");
  onTestFinished(() => (cupsd.kill(), ended));
  const env = {
    ...process.env,
    PATH: `${process.env.PATH}:/usr/sbin`,
    LC_ALL: "C",
    CUPS_SERVER: `127.0.0.1:${port}`,
  };
  const cups = async (command, ...args) => (await run(command, args, { env, cwd: folder })).stdout;
  await expect.poll(() => cups("lpstat", "-r"), { interval: 100 }).toContain("is running");
  return { cups, folder };
}

test.skipIf(!existsSync(CUPSD))(
  "CUPS adds the printer without a driver, prints labels that scan, cancels, and holds a job that is over the quota",
  async () => {
    const [t, { cups, folder }] = [await hubWithDoors(), await privateCups()];
    await cups(
      "lpadmin",
      "-p",
      "hub",
      "-E",
      "-m",
      "everywhere",
      "-v",
      `ipp://me:${t.adminKey}@127.0.0.1:${t.port}/ipp/print/virtual`,
    );
    await expect
      .poll(() => cups("lpoptions", "-p", "hub", "-l"), { interval: 100 })
      .toMatch(/PageSize.*\*62x50mm.*Custom/);
    async function printed(file, ...options) {
      const before = (await t.jobs()).length;
      writeFileSync(join(folder, "file"), file);
      const [id] = /hub-\d+/.exec(await cups("lp", "-d", "hub", ...options, "file"));
      await expect.poll(t.jobs, PATIENT).toHaveLength(before + 1);
      return id;
    }

    const small = await pdfOf([(page) => barcode(page, 15, 20, { module: 0.96, height: 40 })], {
      size: [175.75, 82.2],
    });
    await printed(small, "-o", "media=62x29mm", "-n", "2");
    const labels = await t.output(9);
    expect(await Promise.all(labels.map(({ bitmap }) => scan(bitmap)))).toEqual([[TRACKING], [TRACKING]]);
    // 145 modules of four dots each.
    const { left, right } = inkBounds(labels[0].bitmap);
    expect(Math.abs(right - left - 580)).toBeLessThan(3);

    await printed(await pdfOf([() => undefined, shippingLabel]), "-o", "media=A4", "-P", "2");
    expect(await scan((await t.output())[0].bitmap)).toEqual([TRACKING]);

    // CUPS's own rasters of a whole page.
    const ppd = join(folder, "ppd/hub.ppd");
    for (const type of ["image/pwg-raster", "image/urf"]) {
      writeFileSync(join(folder, "small.pdf"), small);
      writeFileSync(
        join(folder, "raster.ppd"),
        readFileSync(ppd, "utf8").replace(/^\*cupsFilter2.*\n/gm, "") +
          `*cupsFilter2: "${type} ${type} 0 -"\n`,
      );
      const args = ["-e", "-p", "raster.ppd", "-m", "printer/hub", "-o", "media=62x29mm", "small.pdf"];
      const { stdout } = await run("/usr/sbin/cupsfilter", args, { cwd: folder, encoding: "buffer" });
      expect(stdout.toString("latin1", 0, 4)).toBe(type === "image/urf" ? "UNIR" : "RaS2");
      await t.ipp(t.adminKey).print(stdout);
      const [{ bitmap }] = await t.output();
      expect([bitmap.width, await scan(bitmap)]).toEqual([696, [TRACKING]]);
      expect(Math.abs(bitmap.height - 272)).toBeLessThan(2);
    }

    await t.admin.ok("POST", "/api/printers/virtual/pause");
    await cups("cancel", await printed(small));
    await t.admin.until((await t.jobs())[0].id, { state: "cancelled" });
    const queue = () => cups("lpstat", "-l", "-o", "hub");
    await expect.poll(queue, PATIENT).toBe("");
    // A cancelled job leaves the list before its backend ends. Until then a change to the printer starts it again.
    await expect.poll(() => cups("lpstat", "-p", "hub"), PATIENT).toContain("is idle");

    const { plaintext } = await t.key("print", { daily_label_quota: 1 });
    await cups("lpadmin", "-p", "hub", "-v", `ipp://me:${plaintext}@127.0.0.1:${t.port}/ipp/print/virtual`);
    await cups("lp", "-d", "hub", "-n", "2", "small.pdf");
    await expect.poll(queue, PATIENT).toContain("job-hold-until-specified");
  },
);
