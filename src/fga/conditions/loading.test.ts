import { expect, test, vi } from "vitest";
import { tuple } from "#test/fga";
import { testHub } from "#test/hub";

const loaded = vi.hoisted(() => vi.fn());
vi.mock("@bufbuild/cel", (original) => (loaded(), original()));

test("a hub loads CEL only when a question meets a condition", async () => {
  const { hub, admin } = await testHub();
  const dated = tuple('user:a viewer printer:p not_expired {"expires_at": "2999-01-01T00:00:00Z"}');
  await hub.relations.write({ writes: [dated] });
  expect((await admin.print("Hi")).status).toBe(202);
  expect(loaded).not.toHaveBeenCalled();
  expect(await hub.relations.check(tuple("user:a viewer printer:p"))).toBe(true);
  expect(loaded).toHaveBeenCalled();
});
