import { type ReactNode, useState } from "react";
import { api, inForm } from "../api";
import { Button } from "../ui/button";
import { FormBody, Input } from "../ui/fields";
import { Card } from "../ui/layout";
import { ErrorNotice } from "../ui/states";
import { Logo } from "./logo";

export function SignIn(): ReactNode {
  const [key, setKey] = useState("");
  const signIn = api.auth.signIn.useMutation(inForm);
  return (
    <main className="mx-auto grid min-h-dvh max-w-sm grid-cols-1 content-center gap-6 p-4 pb-24">
      <title>Sign in · Label Hub</title>
      <Logo />
      <Card>
        <FormBody onSubmit={() => signIn.mutate({ key })}>
          <h1 className="text-base font-semibold">Sign in</h1>
          <Input
            label="API key"
            type="password"
            placeholder="lh_pat_…"
            autoComplete="off"
            autoFocus
            required
            value={key}
            onChange={setKey}
            hint="The hub printed its first key when it first started."
          />
          <ErrorNotice error={signIn.error} />
          <Button type="submit" look="primary" busy={signIn.isPending}>
            Sign in
          </Button>
        </FormBody>
      </Card>
      <p className="text-xs text-muted">
        Lost the key? Run <code>label-hub key create</code> where the hub runs.
      </p>
    </main>
  );
}
