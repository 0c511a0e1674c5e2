import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { expect, onTestFinished, test } from "vitest";
import { testHub } from "#test/hub";
import { person, share, unshare } from "#test/people";
import { listening } from "#test/stand-ins";

const label = { printer: "virtual", data: { text: "Basil" } };

async function setUp() {
  const t = await testHub();
  const url = new URL("/api/mcp", await listening(t));
  async function agent(key) {
    const client = new Client({ name: "test", version: "1" });
    await client.connect(
      new StreamableHTTPClientTransport(url, {
        requestInit: { headers: { authorization: `Bearer ${key}` } },
      }),
    );
    onTestFinished(() => client.close());
    return {
      tools: async () => (await client.listTools()).tools,
      names: async () => (await client.listTools()).tools.map(({ name }) => name),
      call: (name, input = {}) => client.callTool({ name, arguments: input }),
    };
  }
  return { ...t, agent };
}

test("with a print key the real client lists tools, previews, prints and follows the job", async () => {
  const t = await setUp();
  const key = await t.key("print");
  const { tools, call } = await t.agent(key.plaintext);
  expect(
    (await tools()).map(({ name, inputSchema, outputSchema }) =>
      [name, inputSchema.type, outputSchema.type].join(),
    ),
  ).toEqual(
    [
      "list_printers",
      "printer_status",
      "list_templates",
      "preview_label",
      "print_label",
      "job_status",
      "cancel_job",
    ].map((name) => `${name},object,object`),
  );
  expect((await call("list_printers")).structuredContent.printers).toMatchObject([{ slug: "virtual" }]);
  expect((await call("list_templates")).structuredContent.templates.map(({ key }) => key)).toContain("text");
  expect((await call("printer_status", { printer: "virtual" })).structuredContent.media).toBe("62");

  const [image] = (await call("preview_label", label)).content;
  const { job_id } = (await call("print_label", label)).structuredContent;

  await t.admin.until(job_id, { state: "done", api_key_id: key.id });
  expect(image).toEqual({
    type: "image",
    mimeType: "image/png",
    data: (await t.admin.ok("GET", `/api/jobs/${job_id}/image`)).toString("base64"),
  });
  expect((await call("job_status", { job_id })).structuredContent.jobs).toMatchObject([{ confirmed: true }]);
  expect(await call("cancel_job", { job_id })).toMatchObject({
    isError: true,
    content: [{ text: expect.stringContaining("invalid_state") }],
  });
});

test("tool schemas name no dialect, and use nothing that only draft-07 has", async () => {
  const t = await setUp();
  const tools = await (await t.agent(t.adminKey)).tools();
  expect(JSON.stringify(tools)).not.toMatch(/"\$schema"|"definitions"|"additionalItems"|"items":\[/);
  const { inputSchema, outputSchema } = tools.find(({ name }) => name === "print_label");
  expect([inputSchema.required, inputSchema.properties.template_id.default]).toEqual([undefined, "text"]);
  expect(outputSchema.required).toContain("job_id");
});

test("with a read key it is not offered printing, and cannot print", async () => {
  const t = await setUp();
  const { names, call } = await t.agent((await t.key("read")).plaintext);
  expect(await names()).toEqual([
    "list_printers",
    "printer_status",
    "list_templates",
    "preview_label",
    "job_status",
  ]);
  expect((await call("print_label", label)).isError).toBe(true);
  expect(await t.admin.ok("GET", "/api/jobs")).toEqual([]);
  await expect(t.agent("lh_pat_wrong")).rejects.toThrow("invalid_key_format");
});

test("a key's printers and limits hold, and a call counts as one request", async () => {
  const t = await setUp();
  await t.addPrinter("office");
  const key = await t.key("print", { allowed_printer_ids: ["virtual"], rate_limit_per_minute: 2 });
  const { call } = await t.agent(key.plaintext);
  const outcome = async (input) => JSON.parse((await call("print_label", input)).content[0].text).error_code;
  const uses = async () => (await t.admin.ok("GET", `/api/admin/api-keys/${key.id}`)).use_count;
  expect(await outcome({ ...label, printer: "office" })).toBe("printer_not_allowed");
  const before = await uses();
  expect([await outcome(label), await outcome(label)]).toEqual([undefined, "rate_limit_exceeded"]);
  expect(await uses()).toBe(before + 2);
});

test("an admin withholds a tool from one key, or grants it to one person only", async () => {
  const t = await setUp();
  const [one, other, maker] = [
    await t.key("print"),
    await t.key("print"),
    await person(t, "maker", { role: "admin" }),
  ];
  const keys = [
    one.plaintext,
    other.plaintext,
    (await maker.ok("POST", "/api/v1/api-keys", { name: "Mine" })).api_key,
  ];
  const agents = await Promise.all(keys.map(t.agent));
  const offered = () => Promise.all(agents.map(async ({ names }) => (await names()).includes("print_label")));

  await share(t.admin, "tool/print_label", `key:${one.id}`, "withheld");
  expect(await offered()).toEqual([false, true, true]);
  expect((await agents[0].call("print_label", label)).isError).toBe(true);
  for (const crowd of ["everyone", "service_keys"]) await unshare(t.admin, "tool/print_label", crowd);
  expect(await offered()).toEqual([false, false, false]);
  await share(t.admin, "tool/print_label", `user:${maker.id}`, "executor");
  expect(await offered()).toEqual([false, false, true]);
  expect(
    (
      await (
        await person(t, "member")
      ).call("PUT", "/api/access/tool/print_label/grants/everyone", { relation: "executor" })
    ).status,
  ).toBe(403);
});
