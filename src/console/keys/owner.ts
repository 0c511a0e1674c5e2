import { api } from "../api";
import { useCan } from "../shell/me";
import type { Key } from "./key-badges";

/** The name of a personal key's owner, for whoever may see the people. */
export function useOwner({ user_id }: Key): string | undefined {
  const enabled = useCan()("members:read") && Boolean(user_id);
  return api.members.list.useQuery({ limit: 1000 }, { enabled }).data?.find(({ id }) => id === user_id)?.name;
}
