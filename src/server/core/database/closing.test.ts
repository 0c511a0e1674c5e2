import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { testHub } from "#test/hub";

test("a request that outlasts its hub is refused, and opens the database no more", async () => {
  const { admin, folder, stop } = await testHub();
  await stop();
  for (const name of readdirSync(folder)) rmSync(join(folder, name), { recursive: true });

  for (const answer of [await admin.print("Basil"), await admin.get("/api/jobs")])
    expect(answer).toMatchObject({ status: 503, body: { error_code: "storage_unavailable" } });
  expect(readdirSync(folder)).toEqual([]);
});
