import { type ReactNode, useState } from "react";
import { api, inForm } from "../api";
import { Button } from "../ui/button";
import { FormBody, Input, useForm } from "../ui/fields";
import { ErrorNotice, Notice } from "../ui/states";
import { CLAIMS_LEFT_OUT } from "./claims-left-out";
import { Doorway, ProviderButton } from "./doorway";

const PROVIDER_ERRORS = new Map([
  ["not_a_member", "You have no access to this hub. Ask an admin for an invitation."],
  ["claims_left_out", CLAIMS_LEFT_OUT],
  ["invitation_invalid", "The invitation has been used or has expired. Ask for a new one."],
  [
    "sign_in_unavailable",
    "Single sign-on is not working at the moment. An admin finds the reason in the hub's log.",
  ],
]);

/** `refusal` is why somebody who is known may still not come in. */
export function SignIn({ refusal }: { refusal?: string }): ReactNode {
  const options = api.auth.signInOptions.useQuery();
  const [chosen, setChosen] = useState<boolean>();
  const { values, bind } = useForm({ key: "", username: "", password: "" });
  const signIn = api.auth.signIn.useMutation(inForm);
  if (options.isPending) return null;

  const withKey = chosen ?? !options.data?.password;
  const failed = new URLSearchParams(location.search).get("sign_in_error");
  const trouble = failed ? (PROVIDER_ERRORS.get(failed) ?? "Signing in did not work. Try again.") : refusal;
  const { key, username, password } = values;
  const footer = (
    <>
      Locked out? Run <code>label-hub {withKey ? "key create" : "user reset-password"}</code> where the hub
      runs.
    </>
  );
  return (
    <Doorway title="Sign in" footer={footer}>
      {trouble && <Notice tone="bad">{trouble}</Notice>}
      <ProviderButton next={location.pathname} />
      <FormBody onSubmit={() => signIn.mutate(withKey ? { key } : { username, password })}>
        {withKey ? (
          <Input
            label="API key"
            type="password"
            placeholder="lh_pat_…"
            autoComplete="off"
            autoFocus
            required
            hint="The hub printed its first key when it first started."
            {...bind("key")}
          />
        ) : (
          <>
            <Input
              label="Username"
              autoComplete="username"
              autoCapitalize="off"
              autoFocus
              required
              {...bind("username")}
            />
            <Input
              label="Password"
              type="password"
              autoComplete="current-password"
              required
              {...bind("password")}
            />
          </>
        )}
        <ErrorNotice error={signIn.error} />
        <Button type="submit" look="primary" busy={signIn.isPending}>
          Sign in
        </Button>
      </FormBody>
      {options.data?.password && (
        <Button look="quiet" onClick={() => setChosen(!withKey)}>
          {withKey ? "Use a password" : "Use an API key"}
        </Button>
      )}
    </Doorway>
  );
}
