import { identityProvider } from "../test/identity-provider";
import { button, choose, expect, expectUsable, go, signInWithKey, test } from "./fixtures";

async function join(page, name) {
  await page.getByLabel("Your name").fill(name);
  await page.getByLabel("Username").fill(name.toLowerCase());
  await page.getByLabel("Password").fill("correct horse battery");
  await expectUsable(page, "join");
  await button(page, "Join").click();
  await expect(page.getByRole("link", { name })).toBeVisible();
}

test("an admin invites a person and shares a printer, who prints until it is unshared", async ({
  page,
  browser,
  hub,
}) => {
  const dialog = page.getByRole("dialog");
  await signInWithKey(page, hub.key);
  await button(page, "Make my account").click();
  await join(page, "Owner");

  await go(page, "People");
  await button(page, "Create a group").click();
  await dialog.getByLabel("Name").fill("Shop");
  await dialog.getByLabel("Owner").check();
  await expectUsable(page, "group");
  await button(dialog, "Save").click();
  const groups = page.getByRole("region", { name: "Groups" });
  await expect(groups).toContainText("Owner");
  await choose(page, "Actions for Shop", "Edit");
  await dialog.getByLabel("Name").fill("Workshop");
  await dialog.getByLabel("Owner").uncheck();
  await button(dialog, "Save").click();
  await expect(groups).toContainText("WorkshopNobody yet");
  await button(page, "Invite").click();
  await dialog.getByLabel("Workshop").check();
  await dialog.getByLabel("Virtual printer").uncheck();
  await expectUsable(page, "invite");
  await button(dialog, "Make link").click();
  const link = await dialog.locator("code").textContent();
  await button(dialog, "Done").click();

  const maker = await (await browser.newContext()).newPage();
  await maker.goto(link);
  await join(maker, "Maker");
  await expect(maker.getByText("ask an admin for access")).toBeVisible();
  await expect(maker.getByRole("link", { name: "People" })).toHaveCount(0);
  await page.reload();
  await expect(groups).toContainText("Maker");
  await expectUsable(page, "people");

  await page.goto("/printers/virtual");
  await button(page, "Share").click();
  await dialog.getByLabel("Share with").selectOption({ label: "Workshop" });
  await button(dialog, "Share").click();
  await expect(dialog.getByLabel("Access of Workshop")).toHaveValue("operator");
  await expectUsable(page, "share");
  await button(dialog, "Close").click();

  await maker.getByLabel("Text", { exact: true }).fill("M3 screws");
  await button(maker, "Print").click();
  await expect(page.getByRole("listitem").filter({ hasText: "M3 screws" })).toContainText("Maker");

  await go(page, "Audit log");
  await expect(page.getByText("Workshop as operator")).toBeVisible();
  await expectUsable(page, "audit-grants");

  await go(page, "Access");
  const row = page.getByRole("listitem").filter({ hasText: "Maker" });
  await expect(row).toContainText("Can print");
  await expectUsable(page, "access");
  await button(row, "Why?").click();
  await expect(dialog.getByRole("list")).toHaveText(
    "Makeris a member ofWorkshopwhose members can printVirtual printer",
  );
  await expectUsable(page, "why");
  await button(dialog, "Close").click();

  await button(page, "Share").click();
  await button(dialog, "Remove Workshop").click();
  await expect(maker.getByText("ask an admin for access")).toBeVisible();
  const refused = await maker.request.post(`${hub.url}/api/print`, {
    data: { template_id: "text", data: { text: "No" } },
  });
  expect(refused.status()).toBe(403);

  await maker.request.post(`${hub.url}/api/v1/api-keys`, { data: { name: "Laptop" } });
  await page.goto("/admin/api-keys");
  await page.getByRole("listitem").filter({ hasText: "Maker" }).getByRole("link").click();
  await expect(button(page, "Edit")).toBeVisible();
  await expect(button(page, "Rotate")).toHaveCount(0);

  await go(page, "People");
  await choose(page, "Actions for Maker", "Make admin");
  await button(dialog, "Make admin").click();
  await expect(maker.getByRole("link", { name: "People" })).toBeVisible();

  await maker.goto(link);
  await expect(maker.getByText("has been used or has expired")).toBeVisible();
  await maker.context().close();
});

test("a person keeps their account, and an admin founds an organization", async ({ page, hub }) => {
  const dialog = page.getByRole("dialog");
  await page.goto((await hub.call("POST", "/api/admin/invitations", { role: "admin" })).body.url);
  await join(page, "Owner");
  await button(page, "Sign out").click();
  await page.getByLabel("Username").fill("owner");
  await page.getByLabel("Password").fill("correct horse battery");
  await button(page, "Sign in").click();

  await go(page, "Owner");
  await button(page, "Create a key").click();
  await dialog.getByLabel("Name").fill("Laptop");
  await button(dialog, "Create key").click();
  const key = await dialog.getByRole("group", { name: "Key" }).locator("code").textContent();
  await button(dialog, "Done").click();
  expect((await hub.call("GET", "/api/whoami", undefined, key)).body.scopes).toEqual(["print"]);
  await expectUsable(page, "account");
  await choose(page, "Actions for Laptop", "Revoke");
  await button(dialog, "Revoke key").click();
  await expect(page.getByText("You have no personal keys")).toBeVisible();

  await go(page, "Settings");
  await page.getByRole("link", { name: "Organizations" }).click();
  await expectUsable(page, "organizations");
  await button(page, "Create an organization").click();
  await dialog.getByLabel("Name").fill("Warehouse");
  await button(dialog, "Save").click();
  const link = await dialog.locator("code").textContent();
  await page.goto("/admin/people");
  await button(page, "Invite").click();

  const tab = await page.context().newPage();
  await tab.goto(link);
  await button(tab, "Join as Owner").click();
  await expect(tab.getByLabel("Organization", { exact: true })).toHaveValue("warehouse");
  await go(tab, "API keys");
  await expect(tab.getByText("No keys yet")).toBeVisible();

  await button(dialog, "Make link").click();
  await expect(dialog.getByRole("alert")).toContainText("another organization");
  await button(dialog, "Close").click();
  await expectUsable(page, "stale-tab");
  await button(page, "Reload").click();
  await expect(page.getByLabel("Organization", { exact: true })).toHaveValue("warehouse");
});

const withProvider = test.extend({
  async provider({ browserName: _ }, use) {
    const provider = await identityProvider();
    await use(provider);
    provider.close();
  },
  settings: ({ provider }, use) => use({ ...provider.settings, OIDC_NAME: "Keycloak" }),
});

withProvider(
  "a person comes in through the OpenID provider once they are invited",
  async ({ page, hub, provider }) => {
    await provider.trust(hub.url);
    provider.state.claims = { name: "Packer" };
    await page.goto("/");
    await button(page, "Continue with Keycloak").click();
    await expect(page.getByText("Ask an admin for an invitation")).toBeVisible();

    await page.goto((await hub.call("POST", "/api/admin/invitations", {})).body.url);
    await button(page, "Continue with Keycloak").click();
    await expect(page.getByRole("link", { name: "Packer" })).toBeVisible();
  },
);
