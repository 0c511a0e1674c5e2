import { button, expect, expectUsable, signInWithKey, test } from "./fixtures";
import { hands, PHONE } from "./taps";

test.use(PHONE);

const sheetOf = (count) => {
  const rows = Array.from(
    { length: count },
    (_, at) => `Ann${at + 2},Lee,${at + 2} Elm Street,0${1002 + at},Ulm`,
  );
  const buffer = Buffer.from(["First name,Last name,Street,ZIP,City", ...rows].join("\n"));
  return { name: "guests.csv", mimeType: "text/csv", buffer };
};
const tick = (page, row) => page.getByLabel(`Print row ${row}`, { exact: true });
const picture = (page) => page.getByAltText("The label as it will print");

/** What the hub draws for that row, asked for without a table. */
async function labelOf(hub, row, name = `Ann${row} Lee`) {
  const data = { name, address: `${row} Elm Street\n0${1000 + row} Ulm` };
  const answer = await fetch(`${hub.url}/api/render/preview`, {
    method: "POST",
    headers: { "x-label-hub-key": hub.key },
    body: JSON.stringify({ template_id: "gallery:address", data }),
  });
  return `data:image/png;base64,${Buffer.from(await answer.arrayBuffer()).toString("base64")}`;
}

test("60 addresses with two rows left out take at most 10 taps", async ({ page, hub }) => {
  await signInWithKey(page, hub.key);
  const person = hands(page);
  await person.tap(page.getByRole("tab", { name: "Table" }));
  await person.upload(button(page, "Choose a file"), sheetOf(60));
  await person.tap(button(page, "Make address labels of these"));
  await person.tap(tick(page, 2));
  await person.tap(tick(page, 41));
  await expect(picture(page)).toHaveAttribute("src", await labelOf(hub, 3));
  const printed = page.waitForResponse((answer) => answer.status() === 202);
  await person.tap(button(page, "Print 58 labels"));
  expect(person.taps).toBe(7);

  const { job_id } = await (await printed).json();
  const job = async () => (await hub.call("GET", `/api/jobs/${job_id}`)).body;
  expect(await job()).toMatchObject({ label_count: 58 });
  for (const [name, found] of [
    ["Ann41 Lee", 0],
    ["Ann2 Lee", 0],
    ["Ann42 Lee", 1],
  ])
    expect((await hub.call("GET", `/api/jobs?q=${name}`)).body).toHaveLength(found);
  await button(page, "Change the columns of Address").tap();
  await expectUsable(page, "table-addresses");
});

test("the preview follows the rows, and the table and its choices outlive leaving", async ({ page, hub }) => {
  const designs = (await hub.call("GET", "/api/gallery?media=62")).body;
  const { definition } = designs.find(({ template_id }) => template_id === "gallery:address").file;
  await hub.call("POST", "/api/templates", { key: "letter", name: "Letter", definition });
  await signInWithKey(page, hub.key);
  await page.getByRole("tab", { name: "Table" }).tap();
  await hands(page).upload(button(page, "Choose a file"), sheetOf(12));
  await button(page, "Make address labels of these").tap();
  await page.getByLabel("Print all rows").tap();
  await expect(page.getByText("No row is to be printed.")).toBeVisible();
  const rows = page.getByLabel("Rows to print");
  await rows.fill("9-3");
  await expect(page.getByRole("region", { name: "Preview" })).toContainText("9-3 runs backwards");
  await rows.fill("3-9");
  await expect(picture(page)).toHaveAttribute("src", await labelOf(hub, 3));
  await expect(page.getByText("7 of 12 rows")).toBeVisible();
  await expect(tick(page, 2)).not.toBeChecked();
  await tick(page, 4).tap();
  await expect(rows).toHaveValue("3,5-9");
  await button(page, "Next label").tap();
  await expect(picture(page)).toHaveAttribute("src", await labelOf(hub, 5));

  await button(page, "Change the columns of Name").tap();
  await page.getByLabel("Part 1", { exact: true }).selectOption("Last name");
  await page.getByLabel("Before part 2").selectOption("Comma");
  await page.getByLabel("Part 2", { exact: true }).selectOption("First name");
  await page.getByRole("tabpanel").getByLabel("Template").selectOption("letter");
  await page.getByRole("link", { name: "Edit this template" }).tap();
  await page.getByRole("region", { name: "Label" }).getByLabel("Name").fill("Envelope");
  await button(page, "Save").tap();
  await expect(page.getByText("Saved", { exact: true })).toBeVisible();
  await page.goBack();
  await expect(page.getByRole("tabpanel").getByLabel("Template").locator(":checked")).toHaveText("Envelope");
  await expect(button(page, "Print 6 labels")).toBeEnabled();
  await page.reload();
  await expect(button(page, "Print 6 labels")).toBeEnabled();
  await expect(picture(page)).toHaveAttribute("src", await labelOf(hub, 3, "Lee, Ann3"));

  // A cell that looks like a sequence is one label, in the preview too.
  await button(page, "Remove the file").tap();
  await page.getByRole("tabpanel").getByLabel("Paste rows").fill("number\n1-3");
  const hasNames = page.getByLabel("The table has column names");
  await expect(hasNames).not.toBeChecked();
  await page.getByRole("tabpanel").getByLabel("Template").selectOption("gallery:sequence");
  await hasNames.check();
  await button(page, "Print 1 label").tap();
  const printed = await page.getByAltText("Printed label 1").getAttribute("src");
  await expect(picture(page)).toHaveAttribute("src", printed);
});
