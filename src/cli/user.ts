import { resetPassword } from "@/server/identity/people/account";
import { username } from "@/server/identity/people/passwords";
import { atTheShell } from "./store";

/** Standard output gets the password alone, for scripts. */
export function reset(name: string): Promise<void> {
  return atTheShell("default", async (hub) => {
    const password = await resetPassword(hub, username.safeParse(name).data ?? name);
    console.error(`${name} is signed out everywhere. The new password, to be changed under Account:`);
    console.log(password);
  });
}
