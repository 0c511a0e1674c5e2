import { button, expect, expectUsable, signInWithKey, test } from "./fixtures";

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

test("when a login proxy's session ends or the hub is away, the preview says so and shows no earlier label", async ({
  page,
  hub,
}) => {
  await signInWithKey(page, hub.key);
  const [text, preview] = [
    page.getByLabel("Text", { exact: true }),
    page.getByRole("region", { name: "Preview" }),
  ];
  const picture = preview.getByAltText("The label as it will print");
  // As oauth2-proxy answers: a redirect to the provider, its own sign-in page, or an empty refusal.
  const answers = [
    { status: 302, headers: { location: "/provider" } },
    { status: 403, contentType: "text/html", body: "<h1>Sign in</h1>" },
    { status: 401, json: {} },
  ];
  await text.fill("Basil");
  for (const answer of answers) {
    await expect(picture).toBeVisible();
    await page.route("**/api/**", (route) => route.fulfill(answer));
    await text.fill(`Sage ${answer.status}`);
    await expect(preview).toContainText("sign in again");
    await expect(button(page, "Reload")).toBeVisible();
    await page.unroute("**/api/**");
    await Promise.all([page.waitForEvent("load"), button(page, "Reload").click()]);
    await expect(text).toHaveValue(`Sage ${answer.status}`);
  }

  // The first try fails, and the second never ends.
  await expect(picture).toBeVisible();
  let tries = 0;
  await page.route("**/api/trpc/*labels.preview*", (route) => tries++ === 0 && route.abort());
  await text.fill("Thyme");
  await expect(preview).toContainText("The hub does not answer");
  await expect(picture).toBeHidden();
});
