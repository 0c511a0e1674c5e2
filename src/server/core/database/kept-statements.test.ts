import { expect, test, vi } from "vitest";
import { tempFolder } from "#test/hub";
import { openDatabase } from "./open";
import { loadSqlite } from "./sqlite";

test("a statement is prepared once, and keeps nothing of its last use", async () => {
  const prepare = vi.spyOn(loadSqlite().prototype, "prepare");
  const db = openDatabase(tempFolder());
  const add = (id) => db.secret.create({ data: { id, value: id.toUpperCase() } });
  const page = async (skip, take) =>
    (await db.secret.findMany({ orderBy: { id: "asc" }, skip, take })).map(({ value }) => value).join("");
  await add("a");
  expect(await page(0, 5)).toBe("A");
  prepare.mockClear();

  await expect(add("a")).rejects.toMatchObject({ code: "P2002" });
  for (const id of "bcd") await add(id);
  expect([await page(0, 1), await page(1, 2), await page(3, 9)]).toEqual(["A", "BC", "D"]);
  expect(prepare).not.toHaveBeenCalled();
  await db.$disconnect();
});
