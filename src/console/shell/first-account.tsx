import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { api } from "../api";
import { useRemembered } from "../print/remembered";
import { Button } from "../ui/button";
import { useMe } from "./me";

const NOTE = "First admin";

/** Leads from the bootstrap key to the first admin's account, by way of an invitation. */
export function FirstAccount(): ReactNode {
  const { is_hub_admin, user_id } = useMe();
  const router = useRouter();
  const [dismissed, dismiss] = useRemembered("no-account");
  const enabled = is_hub_admin && !user_id && !dismissed;
  const members = api.members.list.useQuery({ limit: 1000 }, { enabled });
  const invite = api.members.invite.useMutation({ onSuccess: ({ token }) => router.push(`/join#${token}`) });
  const earlier = api.members.invitations.useQuery({ limit: 1000 }, { enabled }).data ?? [];
  const withdraw = api.members.withdraw.useMutation();
  function begin(): void {
    // An attempt that was given up must not leave an admin's link open.
    for (const { id, note } of earlier) if (note === NOTE) withdraw.mutate({ id });
    invite.mutate({ role: "admin", note: NOTE, expires_days: 1 });
  }
  if (!enabled || !members.data || members.data.some(({ role }) => role === "admin")) return null;
  return (
    <div className="flex flex-wrap items-center gap-2 rounded-xl bg-accent/10 py-2 pr-2 pl-4">
      <p className="flex-1 basis-56 py-1">
        Make your admin account, and sign in with a password from now on.
      </p>
      <Button look="quiet" onClick={() => dismiss("yes")}>
        Not now
      </Button>
      <Button busy={invite.isPending} onClick={begin}>
        Make my account
      </Button>
    </div>
  );
}
