import { createContext, useContext } from "react";
import type { Outputs } from "../api";

export type Me = Outputs["auth"]["whoami"];
export type Permission = Me["permissions"][number];

export const MeContext = createContext<Me | null>(null);

export function useMe(): Me {
  const me = useContext(MeContext);
  if (!me) throw new Error("This component belongs inside the shell");
  return me;
}

/** Only decides what is shown. The hub decides what is allowed. */
export function useCan(): (permission: Permission) => boolean {
  const { permissions } = useMe();
  return (permission) => permissions.includes(permission);
}
