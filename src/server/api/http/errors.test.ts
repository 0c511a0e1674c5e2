import { expect, test, vi } from "vitest";
import { testHub } from "#test/hub";

const REQUEST = { template_id: "text", data: { text: "Basil" } };

test.each([
  [{ printer: "nowhere" }, 404, "printer_not_found"],
  [{ template_id: "none" }, 404, "template_not_found"],
  [{ media: "29" }, 409, "tape_mismatch"],
  [{ options: { copies: 101 } }, 422, "validation_error", "options.copies"],
  [{ colour: "red" }, 422, "validation_error", "colour"],
  [{ data: {} }, 422, "validation_error", "text"],
  [{ data: { text: "a\0" } }, 422, "validation_error", "data.text"],
])("REST and tRPC refuse %j alike", async (changes, status, error_code, field) => {
  const { admin } = await testHub();
  const rest = await admin.post("/api/print", { ...REQUEST, ...changes });
  const trpc = await admin.post("/api/trpc/labels.print", { ...REQUEST, ...changes });

  expect([rest.status, trpc.status]).toEqual([status, status]);
  expect(rest.headers.get("content-type")).toBe("application/problem+json");
  expect(rest.body).toMatchObject({ title: expect.any(String), status, error_code });
  expect(rest.body.error_detail?.field).toBe(field);
  expect(trpc.body.error.message).toBe(rest.body.error_message);
  expect(trpc.body.error.data).toEqual({
    code: expect.any(String),
    httpStatus: status,
    error_code,
    error_detail: rest.body.error_detail,
  });
});

test("what is not a request at all is a problem document too", async () => {
  const { admin } = await testHub();
  for (const [method, path, body, status] of [
    ["GET", "/api/nothing", undefined, 404],
    ["DELETE", "/api/print", undefined, 405],
    ["POST", "/api/print", "{", 422],
    ["POST", "/api/print", "[]", 422],
    ["POST", "/api/print", Buffer.from([0xff]), 422],
    ["POST", "/api/print", `{"data":${"[".repeat(100_000)}${"]".repeat(100_000)}}`, 422],
    ["POST", "/api/print", " ".repeat(1024 * 1024 + 1), 413],
    ["POST", "/api/trpc/labels.print", " ".repeat(1024 * 1024 + 1), 413],
    ["GET", "/api/jobs/%E0", undefined, 422],
    ["GET", "/api/jobs?limit=1&limit=2", undefined, 422],
  ]) {
    expect(await admin.call(method, path, body), `${method} ${path}`).toMatchObject({
      status,
      body: { status },
    });
  }
});

test("tRPC's own refusals carry our codes", async () => {
  const { admin } = await testHub();
  const json = { "content-type": "application/json" };
  for (const [answer, code] of [
    [await admin.get("/api/trpc/nothing"), "not_found"],
    [await admin.get("/api/trpc/labels.print"), "method_not_allowed"],
    [await admin.post("/api/trpc/labels.print", "{", json), "validation_error"],
    [await admin.get("/api/trpc/jobs.list?input={"), "validation_error"],
  ]) {
    expect(answer.body.error.data.error_code).toBe(code);
    expect(answer.status).toBe(answer.body.error.data.httpStatus);
  }
});

test("an unexpected error goes to the log, and not to the caller", async () => {
  const { admin, hub, logs } = await testHub();
  vi.spyOn(hub.queue, "lookedAt").mockImplementation(() => {
    throw new Error("inner workings");
  });
  const rest = await admin.get("/api/printers/virtual/status?refresh=true");
  const trpc = await admin.post("/api/trpc/printers.status", { id: "virtual" });

  expect([rest.body.error_code, trpc.body.error.data.error_code]).toEqual([
    "internal_error",
    "internal_error",
  ]);
  expect(JSON.stringify([rest.body, trpc.body])).not.toMatch(/inner workings|\.ts/);
  expect(logs.join()).toContain("inner workings");
});
