import { expect, test, vi } from "vitest";
import { testHub } from "#test/hub";
import { rehearse } from "./rehearsal";

test("a rehearsal gets as far as the transaction, and leaves no job, event or audit row", async () => {
  const { hub } = await testHub();
  const rows = async () => [await hub.db.job.count(), await hub.db.auditEvent.count()];
  const before = await rows();
  const [told, logged] = [vi.spyOn(hub.events, "publish"), vi.spyOn(hub.log, "debug")];
  await rehearse(hub);
  expect(logged.mock.calls.filter(([, message]) => /rehearsal/.test(message))).toEqual([]);
  expect(told.mock.calls.filter(([{ type }]) => type.startsWith("job."))).toEqual([]);
  expect(await rows()).toEqual(before);
});
