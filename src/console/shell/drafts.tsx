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

/** Holds the pages back until the drafts are read, so that a form starts with what it held. */
export function Drafts({ children }: { children: ReactNode }): ReactNode {
  const ready = useSyncExternalStore(subscribe, () => drafts !== undefined);
  useEffect(() => {
    void stored(entries).then((found) => {
      drafts ??= new Map(found);
      changed();
    });
  }, []);
  return ready && children;
}

/**
 * State that outlives Back, a reload and a closed tab, for one person in one organization. It may hold files.
 * Undefined is no draft. An earlier release may have stored it, so a draft of a new shape takes a new name.
 */
export function useDraft<Value>(
  name: string,
): [Value | undefined, (next: SetStateAction<Value | undefined>) => void] {
  const { organization_id, user_id, api_key_id } = useMe();
  const key = `${organization_id} ${user_id ?? api_key_id} ${name}`;
  // eslint-disable-next-line @typescript-eslint/consistent-type-assertions -- The name decides the shape.
  const read = useCallback(() => drafts?.get(key) as Value | undefined, [key]);
  const write = useCallback(
    (next: SetStateAction<Value | undefined>) => {
      const value = next instanceof Function ? next(read()) : next;
      drafts?.set(key, value);
      void stored(() => (value === undefined ? del(key) : set(key, value)));
      changed();
    },
    [key, read],
  );
  return [useSyncExternalStore(subscribe, read), write];
}

/** Whoever signs out leaves nothing behind for the next person. */
export async function forgetDrafts(): Promise<void> {
  await stored(clear);
}
