import { clientOf } from "./hub";

/** Calls a hub in another process, over real HTTP. */
export function clientAt(url, key) {
  return clientOf((path, init) => fetch(new URL(path, url), init), { "x-label-hub-key": key });
}
