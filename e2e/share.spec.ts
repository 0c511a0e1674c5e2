import sharp from "sharp";
import { button, expect, test, typeKey } from "./fixtures";
import { PHONE } from "./taps";

test.use(PHONE);

/** Posts as a share sheet does: what the manifest describes, from no page of the hub. */
async function share(page, hub, { files, ...texts }) {
  const { action, method, enctype, params } = (await hub.call("GET", "/manifest.webmanifest")).body
    .share_target;
  await page.goto("about:blank");
  const inputs = Object.keys(texts).map(
    (name) => `<textarea name="${params[name]}">${texts[name]}</textarea>`,
  );
  await page.setContent(`<form action="${hub.url}${action}" method="${method}" enctype="${enctype}">
    ${inputs.join("")}<input type="file" name="${params.files[0].name}"><button>Share</button></form>`);
  if (files) await page.locator("[type=file]").setInputFiles(files);
  await button(page, "Share").click();
  await page.waitForURL((url) => url.origin === hub.url);
}

test("shared files and text wait on the Print page, also through a sign-in", async ({ page, hub }) => {
  // Without its worker, the browser has nowhere to keep it.
  await share(page, hub, { text: "Lost" });
  const isActive = async () => (await navigator.serviceWorker.getRegistration("/share/"))?.active?.state;
  await expect.poll(() => page.evaluate(isActive)).toBe("activated");

  const create = { width: 300, height: 100, channels: 3, background: "black" };
  const buffer = await sharp({ create }).png().toBuffer();
  await share(page, hub, { title: "A photo", files: { name: "parcel.png", mimeType: "image/png", buffer } });
  await expect(page.getByRole("heading", { name: "Sign in" })).toBeVisible();
  await typeKey(page, hub.key);
  await expect(page.getByText("parcel.png")).toBeVisible();
  await expect(page.getByAltText("The label as it will print")).toBeVisible();

  await share(page, hub, {
    files: { name: "jars.csv", mimeType: "text/csv", buffer: Buffer.from("text\nRice\nOats") },
  });
  await expect(button(page, "Print 2 labels")).toBeEnabled();

  await share(page, hub, { title: "Note", text: "Kürbis & Co\n100%" });
  await expect(page.getByRole("tabpanel").getByRole("textbox").first()).toHaveValue("Kürbis & Co\n100%");
  expect((await hub.call("GET", "/api/jobs")).body).toEqual([]);

  await page.goto("/shared");
  await expect(page.getByText("Nothing has arrived")).toBeVisible();
});
