import { expect, onTestFinished, test, vi } from "vitest";
import { PageTrail } from "@/printer/brother/page-trail";
import { Trail } from "@/printer/zebra/trail";
import { seedsFrom, simulate } from "./simulation";

test("whatever goes wrong, no label comes out twice, confirmed ones came out, and every job ends", async () => {
  const tally = await simulate(seedsFrom(1, 25));
  for (const kind of ["cover", "roll", "snmpGap", "drop", "power", "crash", "interrupted", "confirmed"])
    expect(tally[kind], kind).toBeGreaterThan(0);
});

test("the simulation catches a driver that sends a held page again", async () => {
  const { judge } = PageTrail.prototype;
  const hasty = vi.spyOn(PageTrail.prototype, "judge").mockImplementation(function (...args) {
    return judge.apply(this, args) ?? (this.heldBy ? { end: "blocked", fault: this.heldBy } : null);
  });
  onTestFinished(() => hasty.mockRestore());
  await expect(simulate(seedsFrom(1, 25))).rejects.toThrow(/came out twice.*\nSEED=\d+/);
});

test.for(["zebra", "dymo"])("the same holds for %s", async (make) => {
  const tally = await simulate(seedsFrom(1, 12), make);
  for (const kind of ["cover", "roll", "crash", "interrupted", "confirmed"])
    expect(tally[kind], kind).toBeGreaterThan(0);
});

test("a Zebra's spoilt label is not confirmed when its fault ends between ~HS and ~HQES", async () => {
  expect(await simulate([4073, 4195], "zebra")).toMatchObject({ schedules: 2 });
});

test("the simulation catches a driver that sends a Zebra its spoilt label again", async () => {
  const { judge } = Trail.prototype;
  const hasty = vi.spyOn(Trail.prototype, "judge").mockImplementation(function (look, fault) {
    return fault ? { end: "blocked", fault } : judge.call(this, look, fault);
  });
  onTestFinished(() => hasty.mockRestore());
  await expect(simulate(seedsFrom(1, 12), "zebra")).rejects.toThrow(/came out twice/);
});
