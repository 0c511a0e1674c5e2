import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { dymoLabel, dymoText } from "#test/designs";
import { tempFolder, testHub } from "#test/hub";
import { startCommand } from "#test/process";
import { loopbackRig, rig } from "#test/rig";
import { listening, standIn } from "#test/stand-ins";
import { systemWiring } from "@/printer/transports/wiring";
import { checkUsb } from "../doctor";

async function setUp(options?) {
  const t = await testHub(options);
  const [URL, cwd] = [await listening(t), tempFolder()];
  const run = (...args) => startCommand(args, { URL, KEY: t.adminKey, DATA_DIR: t.folder }, { cwd }).ended;
  const json = async (...args) => JSON.parse((await run(...args, "--json")).stdout);
  return { ...t, cwd, run, json };
}

test("it prints text, a template, an image and a table, and lists what it printed", async () => {
  const { run, json, cwd, admin } = await setUp();
  const waited = await run("print", "Sweet", "basil", "-n", "2", "--wait");
  expect(waited).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("2/2 on Virtual printer: printed"),
  });
  expect((await admin.job(waited.stdout.trim())).title).toBe("Sweet basil");

  const fields = ["-t", "text_two_lines", "-F", "primary_id=a=b", "-F", "title=Two"];
  expect(await json("print", ...fields, "--wait")).toMatchObject({ state: "done", title: "a=b · Two" });
  expect(await json("preview", ...fields, "-o", "two.png")).toMatchObject({ width: 696 });
  expect(await json("print", "-f", "two.png", "--wait")).toMatchObject({ state: "done", title: "two.png" });

  writeFileSync(join(cwd, "jars.csv"), "Text\n007\nSage\n");
  expect((await run("print", "-t", "text", "-f", "jars.csv", "--dry-run")).stdout).toBe("text\n007\nSage\n");
  expect(await json("print", "-t", "text", "-f", "jars.csv", "--wait")).toMatchObject({ labels_printed: 2 });
  await run("preview", "-t", "text", "-f", "jars.csv", "-o", "row.png");
  expect(readFileSync(join(cwd, "row.png"))).toEqual(
    await admin.ok("POST", "/api/render/preview", { template_id: "text", data: { text: "007" } }),
  );

  expect((await run("jobs")).stdout.split("\n")).toHaveLength(6);
  expect((await run("printers")).stdout).toMatch(/virtual +Virtual printer +QL-820NWB +62 mm.* Ready/);
});

test("it imports a design, and answers with the template's key", async () => {
  const { run, cwd } = await setUp();
  writeFileSync(join(cwd, "Guest.label"), dymoLabel(dymoText("Ada")));
  expect(await run("import", "Guest.label")).toMatchObject({
    code: 0,
    stdout: "guest\n",
    stderr: expect.stringContaining("Arial"),
  });
});

test("it is told how to read a table", async () => {
  const { run, json, cwd } = await setUp();
  const rows = "Kod;Nazwa\n007;\xa3y\xbfka\n008;N\xf3\xbf\n";
  writeFileSync(join(cwd, "stock.csv"), rows, "latin1");
  const table = ["-t", "text_two_lines", "-f", "stock.csv", "--encoding", "windows-1250"];
  const columns = ["--column", "primary_id=1", "--column", "title=Nazwa"];
  expect((await json("print", ...table, ...columns, "--rows", "2", "--dry-run")).rows).toEqual([
    { primary_id: "007", title: "Łyżka" },
  ]);
  expect(await json("preview", ...table, ...columns)).toMatchObject({ width: 696 });
  expect((await json("print", ...table, "--header-row", "0", "--dry-run")).rows).toHaveLength(3);
  expect(await run("print", ...table, "--column", "title=Name")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("Its columns are Kod, Nazwa"),
  });
});

test("it words a mistake in its own flags, and catches the likely ones", async () => {
  const { run, json, cwd } = await setUp();
  writeFileSync(join(cwd, "list.csv"), "Basil\nSage\n");
  const list = ["-t", "text", "-f", "list.csv"];
  const cases = [
    ["--copies: must be at least 1", "print", "Basil", "-n", "0"],
    ["give --header-row 0", "print", ...list],
    ["--column: the template has no field", "print", ...list, "--column", "txt=1"],
    ["list.csv is a file", "print", "list.csv"],
    ["unknown option", "print", "Basil", "--shred"],
    ["Cannot write", "preview", "Basil", "-o", "no/such.png"],
    ["--rows", "preview", ...list, "--rows", "last"],
  ];
  for (const [words, ...args] of cases) expect((await json(...args)).error_message).toContain(words);

  expect((await run("print", ...list, "--header-row", "0", "-n", "2", "--dry-run")).stderr).toContain(
    "in all: 4",
  );
  await run("preview", ...list, "--header-row", "0", "--rows", "2", "-o", "row.png");
  await run("preview", "Sage", "-o", "sage.png");
  expect(readFileSync(join(cwd, "row.png"))).toEqual(readFileSync(join(cwd, "sage.png")));
  expect(await json("print", "-t", "qr_only", "LH-42", "--wait")).toMatchObject({ title: "LH-42" });
});

test("its exit code says what went wrong", async () => {
  const { run, json, admin, key } = await setUp();
  const [reader, gone] = [await key("read"), await standIn(() => [200, "Not a hub"])];
  await admin.ok("POST", "/api/printers/virtual/pause");
  const cases = [
    [2, "print"],
    [2, "print", "--shred"],
    [2, "print", "-f", "missing.png"],
    [3, "print", "No", "--key", reader.plaintext],
    [4, "printers", "--url", gone.url],
    [6, "print", "Later", "--timeout", "1"],
  ];
  for (const [code, ...args] of cases)
    expect(await run(...args), args.join(" ")).toMatchObject({ code, stderr: expect.stringMatching(/\w/) });
  expect(await json("print", "No", "-p", "garage")).toMatchObject({ error_code: "printer_not_found" });

  const waiting = run("print", "Never", "--wait");
  await expect.poll(async () => (await admin.ok("GET", "/api/printers/virtual/queue")).length).toBe(2);
  await admin.ok("POST", "/api/printers/virtual/queue/clear");
  expect((await waiting).code).toBe(5);
});

test("doctor checks the data folder, the hub, its printers and SNMP", async () => {
  const { json, run, addPrinter } = await setUp({ wiring: systemWiring() });
  const [office, { connection: deaf }] = [await loopbackRig(), await loopbackRig()];
  await addPrinter("office", { connection: office.connection });
  await addPrinter("deaf", {
    connection: { ...deaf, snmp: { ...deaf.snmp, community: "wrong" } },
    model: "QL-820NWB",
    media: "62",
  });
  const { port, snmp } = office.connection;
  const findings = await json(
    "doctor",
    "--host",
    "127.0.0.1",
    "--port",
    `${port}`,
    "--snmp-port",
    `${snmp.port}`,
  );
  expect(Object.fromEntries(findings.map(({ check, status }) => [check, status]))).toMatchObject({
    ...{ "Data folder": "ok", Hub: "ok", "Print port": "ok", SNMP: "ok" },
    ...{ "Printer office": "ok", "Printer deaf": "warn" },
  });
  office.emulator.setCover(true);
  expect(await run("doctor")).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/fail +Printer office +The cover is open/),
  });
});

test("doctor asks a printer without SNMP in the language of its --model", async () => {
  const { run } = await setUp();
  const { connection, emulator } = await loopbackRig({ model: "LW-550" });
  const host = ["doctor", "--host", "127.0.0.1", "--port", `${connection.port}`];
  emulator.setCover(true);
  expect((await run(...host, "--model", "LW-550")).stdout).toMatch(/warn +Status .*The cover is open/);
  expect((await run(...host, "--model", "LW-9")).stdout).toMatch(/fail +Host +--model must be one of/);
});

test("doctor names the udev rule when USB may not be opened", async () => {
  const { wiring, trouble } = rig("usb");
  expect(await checkUsb(wiring)).toMatchObject([{ status: "ok", check: "USB QL-820NWB" }]);
  trouble.permissionDenied = true;
  expect(await checkUsb(wiring)).toMatchObject([{ status: "fail", detail: expect.stringContaining("udev") }]);
});
