/** A login proxy answered in the hub's place. Only loading a page can lead through its sign-in. */
class ProxyRefusal extends Error {
  override message = "The proxy in front of the hub wants you to sign in again. Reload the page.";
}

export function isProxyRefusal(error: unknown): boolean {
  return error instanceof ProxyRefusal || (error instanceof Error && error.cause instanceof ProxyRefusal);
}

/** The hub redirects none of the console's calls, and each of its refusals has an error code. */
export async function hubFetch(url: RequestInfo | URL, init?: RequestInit): Promise<Response> {
  const response = await fetch(url, { ...init, redirect: "manual" });
  const isForeign =
    [401, 403].includes(response.status) && !(await response.clone().text()).includes('"error_code"');
  if (isForeign || response.type === "opaqueredirect") throw new ProxyRefusal();
  return response;
}
