import { describe, expect, onTestFinished, test, vi } from "vitest";
import { KEYS, outcome, whoami } from "#test/callers";
import { skipDays } from "#test/clock";
import { testHub } from "#test/hub";

/** Buckets refill by these clocks, which now move only when the test says so. */
function stoppedClock() {
  let passed = 0;
  for (const clock of [performance, Date]) {
    const start = Math.ceil(clock.now());
    const spy = vi.spyOn(clock, "now").mockImplementation(() => start + passed);
    onTestFinished(() => spy.mockRestore());
  }
  return (seconds) => (passed += seconds * 1000);
}

async function tally(count, call) {
  const outcomes = await Promise.all(Array.from({ length: count }, () => outcome(call())));
  const counts = {};
  for (const one of outcomes) counts[one] = (counts[one] ?? 0) + 1;
  return counts;
}

describe("rate_limit_per_minute", () => {
  test("admits 50 of 200 racing prints at a limit of 50, and refills evenly up to 50", async () => {
    const { admin, key } = await testHub();
    await admin.ok("POST", "/api/printers/virtual/pause");
    const client = await key("print", { rate_limit_per_minute: 50 });
    const pass = stoppedClock();
    expect(await tally(200, () => client.print("Basil"))).toEqual({ 202: 50, rate_limit_exceeded: 150 });
    expect(await admin.ok("GET", "/api/jobs?limit=200")).toHaveLength(50);
    pass(6.5);
    expect(await tally(20, () => client.print("Basil"))).toEqual({ 202: 5, rate_limit_exceeded: 15 });
    pass(3600);
    expect((await client.print("Basil")).headers.get("ratelimit-remaining")).toBe("49");
  });

  test("counts every way to print, and neither polls nor previews nor other keys", async () => {
    const { admin, key } = await testHub();
    const [client, other] = [
      await key("print", { rate_limit_per_minute: 1 }),
      await key("print", { rate_limit_per_minute: 1 }),
    ];
    stoppedClock();
    await client.ok("POST", "/api/render/preview", { template_id: "text", data: { text: "Basil" } });
    const { job_id } = (await client.print("Basil")).body;
    await client.until(job_id, { state: "done" });
    for (const path of ["print", "print/image", `jobs/${job_id}/retry`, `jobs/${job_id}/resume`]) {
      expect(await outcome(client.post(`/api/${path}`))).toBe("rate_limit_exceeded");
    }
    expect(await outcome(other.print("Basil"))).toBe(202);
    expect(await outcome(admin.patch(`${KEYS}/${client.id}`, { rate_limit_per_minute: 0 }))).toBe(
      "validation_error",
    );
  });

  test("says in headers what is left, and when to come back", async () => {
    const { key } = await testHub();
    const client = await key("print", { rate_limit_per_minute: 1 });
    const pass = stoppedClock();
    expect(Object.fromEntries((await client.print("Basil")).headers)).toMatchObject({
      "ratelimit-policy": '"rate_limit_per_minute";q=1;w=60',
      ratelimit: '"rate_limit_per_minute";r=0;t=60',
      "ratelimit-limit": "1",
    });
    pass(20.5);
    const { status, headers, body } = await client.print("Basil");
    expect([status, headers.get("retry-after"), body.error_detail.retry_after_seconds]).toEqual([
      429,
      "40",
      40,
    ]);
    pass(40);
    expect(await outcome(client.print("Basil"))).toBe(202);
  });

  test("leaves no old burst behind when it is lowered", async () => {
    const { admin, key } = await testHub();
    const client = await key("print", { rate_limit_per_minute: 1000 });
    stoppedClock();
    await client.print("Basil");
    await admin.ok("PATCH", `${KEYS}/${client.id}`, { rate_limit_per_minute: 2 });
    expect(await tally(5, () => client.print("Basil"))).toEqual({ 202: 2, rate_limit_exceeded: 3 });
  });
});

describe("request_limit", () => {
  const THREE = { request_limit: { count: 3, window_seconds: 3600 } };

  test("counts all calls, refused ones and sign-ins too, until it is set to null", async () => {
    const { admin, anonymous, key } = await testHub();
    const client = await key("read", THREE);
    const signIn = () => outcome(anonymous.post("/api/session", { key: client.plaintext }));
    expect([await whoami(client), await outcome(client.get(KEYS)), await signIn()]).toEqual([
      200,
      "insufficient_scope",
      204,
    ]);
    expect([await whoami(client), await signIn()]).toEqual(["rate_limit_exceeded", "rate_limit_exceeded"]);
    await admin.ok("PATCH", `${KEYS}/${client.id}`, { request_limit: null });
    expect(await tally(10, () => client.get("/api/whoami"))).toEqual({ 200: 10 });
  });

  test.for([
    ["auth.whoami", THREE],
    ["labels.print", { rate_limit_per_minute: 3 }],
  ])("each %s in a tRPC batch counts", async ([procedure, limits]) => {
    const { key } = await testHub();
    const client = await key("print", limits);
    stoppedClock();
    const inputs = { ...Array(5).fill({ template_id: "text", data: { text: "Basil" } }) };
    const { body, headers } = await client.post(`/api/trpc/${Array(5).fill(procedure)}?batch=1`, inputs);
    const refusal = {
      httpStatus: 429,
      error_detail: { retry_after_seconds: Number(headers.get("retry-after")) },
    };
    expect(body.filter(({ result }) => result)).toHaveLength(3);
    expect(body.flatMap(({ error }) => error?.data ?? [])).toMatchObject([refusal, refusal]);
  });
});

describe("daily_label_quota", () => {
  /** Keeps midnight out of the test. */
  const startOfDay = () => skipDays(1.01 - ((Date.now() / 86_400_000) % 1));
  const printing = (client, copies) => client.print("Basil", { options: { copies } });

  test("counts labels, survives a restart and starts anew at midnight UTC", async () => {
    startOfDay();
    const first = await testHub();
    const { plaintext } = await first.key("print", { daily_label_quota: 5 });
    expect(await outcome(printing(first.as(plaintext), 3))).toBe(202);
    await first.stop();

    const client = (await testHub({ folder: first.folder })).as(plaintext);
    const { status, body, headers } = await printing(client, 3);
    expect([status, body.error_detail]).toMatchObject([429, { limit: "daily_label_quota", remaining: 2 }]);
    expect(Number(headers.get("retry-after")) / 3600).toBeCloseTo(23.76, 1);
    expect(await tally(6, () => printing(client, 1))).toEqual({ 202: 2, rate_limit_exceeded: 4 });
    skipDays(1);
    expect(await outcome(printing(client, 5))).toBe(202);
  });

  test("says so when a job is larger than a whole day's", async () => {
    const client = await (await testHub()).key("print", { daily_label_quota: 3 });
    expect((await printing(client, 5)).body.error_message).toContain("5 labels never fit");
  });

  test("is not spent on a request that is refused or repeated", async () => {
    startOfDay();
    const { key } = await testHub();
    const client = await key("print", { daily_label_quota: 1 });
    expect(await outcome(client.print("Basil", { media: "29" }))).toBe("tape_mismatch");
    expect(await tally(3, () => client.print("Basil", { idempotency_key: "one" }))).toEqual({ 202: 3 });
  });
});
