import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { tempFolder, testHub } from "#test/hub";
import { listening } from "#test/stand-ins";
import { createClient, isHubError, waitForJob } from "./index";

const label = { template_id: "text", data: { text: "Basil" } };

test("it prints, follows the job, and tells errors apart", async () => {
  const t = await testHub();
  const client = createClient({ url: `${await listening(t)}/`, key: t.adminKey });
  const { job_id } = await client.labels.print.mutate({ ...label, options: { copies: 3 } });
  const seen = [];
  expect(await waitForJob(client, job_id, { onProgress: (job) => seen.push(job.state) })).toMatchObject({
    state: "done",
    labels_printed: 3,
  });
  expect(seen.at(-1)).toBe("done");

  const error = await client.labels.print.mutate({ ...label, media: "29" }).catch((thrown) => thrown);
  expect([
    isHubError(error, "tape_mismatch"),
    isHubError(error, "not_found"),
    isHubError(new Error("x")),
  ]).toEqual([true, false, false]);
  expect(error.data).toMatchObject({ httpStatus: 409, error_detail: { expected: "29" } });
  await expect(waitForJob(client, "none")).rejects.toThrow("no such job");
});

test("waiting sits out a lost connection, and ends when it is told to", async () => {
  const t = await testHub();
  await t.admin.ok("POST", "/api/printers/virtual/pause");
  const { job_id } = await t.admin.ok("POST", "/api/print", label);
  let calls = 0;
  const flaky = (...args) => (calls++ === 0 ? Promise.reject(new TypeError("fetch failed")) : fetch(...args));
  const client = createClient({ url: await listening(t), key: t.adminKey, fetch: flaky });
  const stop = new AbortController();
  await expect(
    waitForJob(client, job_id, { signal: stop.signal, onProgress: (job) => stop.abort(job.waiting_for) }),
  ).rejects.toBe("printer_paused");
});

const PROGRAM = `import { createClient, isHubError, waitForJob, type Job } from "label-hub/client";
const hub = createClient({ url: "http://127.0.0.1:8090", key: "key" });
const { job_id } = await hub.labels.print.mutate({ template_id: "text", data: { text: "Basil" } });
const job: Job = await waitForJob(hub, job_id);
const printed: number = job.labels_printed;
for await (const step of await hub.assistant.stream.mutate({ message: "Hi" })) step.decision.action;
hub.printers.list.query({}).catch((error) => isHubError(error, "tape_mismatch") && error.data.error_detail);
`;
const MISTAKES = [
  'hub.labels.print.mutate({ template_id: "text", options: { copies: "two" } });',
  "hub.labels.shred.mutate();",
  'job.state === "completed";',
  'isHubError(null, "no_such_code");',
  "const name: number = job.printer_name;",
];

test(
  "a separate project compiles against the package without the server's types, but not a wrong call",
  { timeout: 180_000 },
  () => {
    const project = tempFolder();
    const installed = join(project, "node_modules/label-hub");
    mkdirSync(installed, { recursive: true });
    for (const file of ["package.json", "dist/client"])
      cpSync(file, join(installed, file), { recursive: true });
    symlinkSync(resolve("node_modules/@trpc"), join(project, "node_modules/@trpc"));
    writeFileSync(join(project, "right.mts"), PROGRAM);
    writeFileSync(join(project, "wrong.mts"), PROGRAM + MISTAKES.join("\n"));
    const run = (...args) => spawnSync(process.execPath, args, { cwd: project, encoding: "utf8" });

    const flags = "--noEmit --strict --skipLibCheck --module nodenext --target es2022".split(" ");
    const { stdout } = run(resolve("node_modules/typescript/bin/tsc"), ...flags, "right.mts", "wrong.mts");

    const first = PROGRAM.split("\n").length;
    expect(stdout.match(/^\S+?\(\d+/gm), stdout).toEqual(
      MISTAKES.map((_, index) => `wrong.mts(${first + index}`),
    );
    expect(readFileSync("dist/client/index.js", "utf8").match(/from ".*"/g)).toEqual(['from "@trpc/client"']);
    expect(
      run("--input-type=module", "-e", 'console.log(typeof (await import("label-hub/client")).createClient)')
        .stdout,
    ).toBe("function\n");
  },
);
