import { expect, expectUsable, signInWithKey, test } from "./fixtures";

test("the overview shows labels per day and the roll used", async ({ page, hub }) => {
  await signInWithKey(page, hub.key, "/overview");
  await expect(page.getByText("Nothing was printed in this time")).toBeVisible();
  await hub.call("POST", "/api/print", {
    template_id: "text",
    data: { text: "Sage" },
    options: { copies: 5 },
  });
  await expect(page.getByRole("region", { name: "Virtual printer" })).toContainText(
    /62 mm roll\d+ cm, in 5 labels/,
  );
  await expectUsable(page, "overview");
});

test("a script that got into a page does not run", async ({ browser, hub }) => {
  const page = await browser.newPage();
  await page.route(hub.url + "/", async (route) => {
    const response = await route.fetch();
    const body = (await response.text()).replace("</body>", "<script>window.injected = true</script></body>");
    await route.fulfill({ response, body });
  });
  const response = await page.goto(hub.url);
  await expect(page.getByRole("heading", { name: "Sign in" })).toBeVisible();
  expect(await page.evaluate(() => window.injected)).toBeUndefined();
  expect(response.headers()).toMatchObject({
    "x-frame-options": "DENY",
    "x-content-type-options": "nosniff",
  });
  await page.close();
});

test("a page that was opened during an outage comes back by itself", async ({ page, hub }) => {
  await signInWithKey(page, hub.key);
  await page.route("**/api/trpc/**", (route) => route.abort());
  await page.goto("/printers");
  await expect(page.getByText("The hub does not answer")).toBeVisible();
  await page.unroute("**/api/trpc/**");
  await expect(page.getByText("Virtual printer")).toBeVisible();
});
