import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { expect, onTestFinished, test } from "vitest";
import { RECIPES } from "@/console/connect/recipes";
import { testHub } from "#test/hub";
import { startCommand } from "#test/process";
import { listening, standIn } from "#test/stand-ins";

test("a client that takes only stdio prints with the settings that the Connect page shows", async () => {
  const t = await testHub();
  const key = await t.key("print");
  const steps = RECIPES.find(({ name }) => name === "AI agent").steps({
    hub: await listening(t),
    key: key.plaintext,
    printer: "virtual",
  });
  const { command, args, env } = JSON.parse(Object.values(steps)[1]).mcpServers["label-hub"];
  expect(command).toBe("label-hub");
  const client = new Client({ name: "test", version: "1" });
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: ["dist/label-hub.js", ...args], env }),
  );
  onTestFinished(() => client.close());

  expect((await client.listTools()).tools).toHaveLength(7);
  const [preview, printed] = await Promise.all(
    ["preview_label", "print_label"].map((name) =>
      client.callTool({ name, arguments: { data: { text: "Crème\nbrûlée" } } }),
    ),
  );
  expect(preview.content[0].type).toBe("image");
  await t.admin.until(printed.structuredContent.job_id, {
    state: "done",
    title: "Crème brûlée",
    api_key_id: key.id,
  });

  await t.admin.ok("DELETE", `/api/admin/api-keys/${key.id}`);
  await expect(client.listTools()).rejects.toThrow(/key/);
});

test("every request gets an answer, whatever the hub does, and nothing else reaches standard output", async () => {
  const hub = await standIn(({ body }) => {
    const { id } = JSON.parse(body);
    const answers = {
      1: [503, { error_code: "storage_unavailable", error_message: "Disk full." }],
      2: [200, "<html>"],
      3: [502, "Bad gateway"],
      4: [202],
      5: [200, { jsonrpc: "2.0", id, result: {} }],
    };
    return answers[id] ?? [500];
  });
  const { child, ended } = startCommand(["mcp"], { URL: hub.url, KEY: "the-key" });
  const pings = [undefined, 1, 2, 3, 4, 5].map((id) =>
    JSON.stringify({ jsonrpc: "2.0", id, method: "ping" }),
  );
  child.stdin.end(["not JSON", ...pings, ""].join("\n"));
  const { code, stdout, stderr } = await ended;
  const answers = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const noHub = expect.stringContaining("No Label Hub answers");
  expect(answers.sort((a, b) => a.id - b.id).map(({ error, result }) => error?.message ?? result)).toEqual([
    "Disk full.",
    noHub,
    noHub,
    noHub,
    {},
  ]);
  expect([code, (stdout + stderr).includes("the-key")]).toEqual([0, false]);
});

test("without a key it ends at once, and says so", async () => {
  expect(await startCommand(["mcp"]).ended).toMatchObject({
    code: 3,
    stdout: "",
    stderr: expect.stringContaining("PRINTER_HUB_KEY"),
  });
});
