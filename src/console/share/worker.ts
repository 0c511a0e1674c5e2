/** Where a phone's share sheet posts to. The worker's scope is its folder, so it sees no other request. */
export const SHARE_ACTION = "/share/in";
export const SHARE_PAGE = "/shared";
export const SHARE_CACHE = "shared";

/**
 * Keeps what is shared in the browser, where it waits for a sign-in, and opens the page that picks it up. Nothing
 * reaches the hub. A share sheet gives no referrer, so a post that names one comes from a web page, and is dropped.
 */
export const SHARE_WORKER = `
addEventListener("install", () => skipWaiting());
addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "POST") return;
  const fromElsewhere = /^http/.test(request.referrer) && new URL(request.referrer).origin !== location.origin;
  async function keep() {
    const form = await request.formData();
    form.set("at", Date.now());
    await (await caches.open("${SHARE_CACHE}")).put("${SHARE_PAGE}", new Response(form));
  }
  const open = () => Response.redirect("${SHARE_PAGE}", 303);
  event.respondWith(fromElsewhere ? open() : keep().then(open, open));
});
`;

/** Browsers have workers only over HTTPS and on localhost, and install the app only there. */
export function registerShareWorker(): void {
  if ("serviceWorker" in navigator)
    navigator.serviceWorker.register("/share/worker.js").catch(() => undefined);
}
