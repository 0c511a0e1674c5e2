import { expect, test } from "vitest";
import { testHub } from "#test/hub";

async function listen(client, query = "") {
  const response = await client.raw("GET", `/api/events${query}`);
  expect(response.headers.get("content-type")).toBe("text/event-stream");
  let text = "";
  const ended = (async () => {
    for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) text += chunk;
  })();
  const events = (prefix = "") =>
    [...text.matchAll(/event: (.+)\ndata: (.+)\n\n/g)]
      .map(([, type, data]) => ({ type, ...JSON.parse(data) }))
      .filter(({ type }) => type.startsWith(prefix));
  return { events, ended };
}

test("a job is followed label by label", async () => {
  const { admin } = await testHub();
  const { events } = await listen(admin);
  const { job_id, printer_id } = (await admin.print("Basil", { options: { copies: 2 } })).body;

  await expect
    .poll(() => events("job."))
    .toMatchObject([
      { type: "job.state_changed", job_id, printer_id, from_state: null, to_state: "queued" },
      { to_state: "printing" },
      { type: "job.progress", labels_printed: 1, label_count: 2 },
      { type: "job.progress", labels_printed: 2 },
      { from_state: "printing", to_state: "done" },
    ]);
});

test("a new roll and a fault are announced", async () => {
  const { admin } = await testHub();
  await admin.ok("GET", "/api/printers/virtual/status?refresh=true");
  const { events } = await listen(admin);
  await admin.ok("PATCH", "/api/printers/virtual/virtual", { media: "29" });
  await admin.ok("PATCH", "/api/printers/virtual/virtual", { cover_open: true });

  await expect
    .poll(() => events("printer.status"))
    .toMatchObject([{ media: "29" }, { errors: ["printer_cover_open"] }]);
  expect(events("printer.tape_changed")[0]).toMatchObject({ from: "62", to: "29" });
});

test("a listener hears only of the printers and the kinds that it may see, or asked for", async () => {
  const { admin, key, addPrinter } = await testHub();
  const { id } = await addPrinter("mine");
  const limited = await listen(await key("read", { allowed_printer_ids: [id] }));
  const filtered = await listen(admin, "?printer_id=mine");
  const jobless = await listen(await key("printers:read"));
  for (const printer of ["virtual", "mine"])
    await admin.until((await admin.print("Basil", { printer })).body.job_id, { state: "done" });
  await admin.ok("POST", "/api/printers/mine/pause");

  for (const { events } of [limited, filtered, jobless])
    await expect.poll(() => events("printer.changed")).toHaveLength(1);
  for (const { events } of [limited, filtered])
    expect(events("job.").map(({ printer_id }) => printer_id)).toEqual([id, id, id, id]);
  expect(jobless.events("job.")).toEqual([]);
});

test("a stream ends when its key is revoked, and when the hub stops", async () => {
  const { admin, key, stop } = await testHub();
  const reader = await key("read");
  const [revoked, other] = [await listen(reader), await listen(admin)];
  await admin.ok("DELETE", `/api/admin/api-keys/${reader.id}`);
  await expect(revoked.ended).resolves.toBeUndefined();
  await stop();
  await expect(other.ended).resolves.toBeUndefined();
});

test("a caller has 100 streams, and a closed one makes room", async () => {
  const { admin } = await testHub();
  const open = () => admin.raw("GET", "/api/events");
  const streams = [];
  while (streams.length < 100) streams.push(await open());
  expect((await open()).status).toBe(429);
  await streams[0].body.cancel();
  await expect.poll(async () => (await open()).status).toBe(200);
});
