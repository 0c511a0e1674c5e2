import { clear, del, entries, set } from "idb-keyval";
import { type ReactNode, type SetStateAction, useCallback, useEffect, useSyncExternalStore } from "react";
import { useMe } from "./me";

/** All drafts of this browser, once they are read. A browser that refuses storage keeps them until it reloads. */
let drafts: Map<IDBValidKey, unknown> | undefined;
const listeners = new Set<() => void>();

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function changed(): void {
  for (const listener of listeners) listener();
}

async function stored<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
  try {
    return await work();
  } catch {
    return undefined;
  }
}

const OF_TAB = "label-hub.draft ";

async function ownOfTab(): Promise<[string, unknown][]> {
  return Object.entries<string>(sessionStorage).flatMap(([item, json]): [string, unknown][] =>
    item.startsWith(OF_TAB) ? [[item.slice(OF_TAB.length), JSON.parse(json)]] : [],
  );
}

/** Removed first, so that a value which finds no room does not leave an older one in its place. */
async function keepForTab(key: string, value: unknown): Promise<void> {
  sessionStorage.removeItem(OF_TAB + key);
  if (value !== undefined) sessionStorage.setItem(OF_TAB + key, JSON.stringify(value));
}

/** Holds the pages back until the drafts are read, so that a form starts with what it held. */
export function Drafts({ children }: { children: ReactNode }): ReactNode {
  const ready = useSyncExternalStore(subscribe, () => drafts !== undefined);
  useEffect(() => {
    void Promise.all([stored(entries), stored(ownOfTab)]).then(([all = [], own = []]) => {
      drafts ??= new Map([...all, ...own]);
      changed();
    });
  }, []);
  return ready && children;
}

/**
 * State that outlives Back, a reload and a closed tab, for one person in one organization. It may hold files.
 * Undefined is no draft. An earlier release may have stored it, so a draft of a new shape takes a new name.
 * Of one that is `typed`, which must be JSON, each tab also keeps its own. A `secret` one lasts until a reload.
 */
export function useDraft<Value>(
  name: string,
  kind?: "typed" | "secret",
): [Value | undefined, (next: SetStateAction<Value | undefined>) => void] {
  const { organization_id, user_id, api_key_id } = useMe();
  const key = `${organization_id} ${user_id ?? api_key_id} ${name}`;
  // eslint-disable-next-line @typescript-eslint/consistent-type-assertions -- The name decides the shape.
  const read = useCallback(() => drafts?.get(key) as Value | undefined, [key]);
  const write = useCallback(
    (next: SetStateAction<Value | undefined>) => {
      const value = next instanceof Function ? next(read()) : next;
      drafts?.set(key, value);
      if (kind !== "secret") void stored(() => (value === undefined ? del(key) : set(key, value)));
      if (kind === "typed") void stored(() => keepForTab(key, value));
      changed();
    },
    [key, kind, read],
  );
  return [useSyncExternalStore(subscribe, read), write];
}

/** Whoever signs out leaves nothing behind for the next person. */
export async function forgetDrafts(): Promise<void> {
  await Promise.all([stored(clear), stored(async () => sessionStorage.clear())]);
}
