import { useRef } from "react";

/**
 * Idempotency keys for a form. A request keeps its key until it is known to have arrived, so pressing Print
 * again after a lost answer prints nothing twice.
 */
export function useOnce(): { keyFor(request: object): string; arrived(): void } {
  const pending = useRef<{ request: string; key: string }>(null);
  return {
    keyFor(body) {
      const request = JSON.stringify(body);
      // randomUUID is missing over plain HTTP.
      if (pending.current?.request !== request)
        pending.current = { request, key: crypto.getRandomValues(new Uint32Array(4)).join("-") };
      return pending.current.key;
    },
    arrived: () => void (pending.current = null),
  };
}
