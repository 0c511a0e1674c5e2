import { useSearchParams } from "next/navigation";
import { useState } from "react";

/** A choice that this browser keeps. One in the page's address, from a link, goes first. */
export function useRemembered(name: string): [string | null, (value: string) => void] {
  const item = `label-hub.${name}`;
  const linked = useSearchParams().get(name);
  const [value, setValue] = useState(() => linked ?? localStorage.getItem(item));
  return [
    value,
    (chosen) => {
      localStorage.setItem(item, chosen);
      setValue(chosen);
    },
  ];
}
