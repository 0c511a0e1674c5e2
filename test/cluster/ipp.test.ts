import { expect, test } from "vitest";
import { Status } from "@/server/api/ipp/status";
import { tempFolder } from "../hub";
import { hubWithDoors, patterned, pwgOf } from "../ipp";

test("an IPP job is created at one instance, and sent to, asked about and cancelled at either", async () => {
  const folder = tempFolder();
  const first = await hubWithDoors({ folder });
  const second = await hubWithDoors({ folder, env: { BOOTSTRAP_KEY: first.adminKey } });
  const [one, two] = [first, second].map((t) => t.ipp(first.adminKey));
  await first.admin.ok("POST", "/api/printers/virtual/pause");
  const number = (await one.call("createJob")).got["job-id"];
  const sent = await Promise.all(
    [one, two].map((ipp) => ipp.sendDocument(number, pwgOf(patterned(696, 200)))),
  );
  expect(sent.filter(({ status }) => status === Status.ok)).toHaveLength(1);
  await two.about("cancelJob", number);
  expect((await one.about("getJobAttributes", number)).got["job-state"]).toBe(7);
  expect(await second.jobs()).toMatchObject([{ state: "cancelled" }]);
});
