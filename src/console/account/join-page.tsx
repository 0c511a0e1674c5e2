"use client";

import { type ReactNode, useSyncExternalStore } from "react";
import { api, inForm } from "../api";
import { Doorway, ProviderButton } from "../shell/doorway";
import { Button } from "../ui/button";
import { FormBody, Input, useForm } from "../ui/fields";
import { Link } from "../ui/link";
import { ErrorNotice, Loading } from "../ui/states";

function onHashChange(changed: () => void): () => void {
  addEventListener("hashchange", changed);
  return () => removeEventListener("hashchange", changed);
}

export function JoinPage(): ReactNode {
  const token = useSyncExternalStore(
    onHashChange,
    () => location.hash.slice(1),
    () => null,
  );
  return token !== null && <Join token={token} />;
}

function Join({ token }: { token: string }): ReactNode {
  const once = { meta: { fixed: true }, staleTime: Infinity };
  const { data, error } = api.account.invitation.useQuery({ token }, once);
  const me = api.auth.whoami.useQuery(undefined, once).data;
  const { values, bind } = useForm({ name: "", username: "", password: "" });
  // A fresh page forgets whoever was signed in before.
  const join = api.account.join.useMutation({ ...inForm, onSuccess: () => location.replace("/") });
  const busy = join.isPending || join.isSuccess;
  const footer = (
    <Link href="/" className="link">
      Go to the hub
    </Link>
  );
  if (!data) {
    return (
      <Doorway title="Invitation" footer={footer}>
        {error ? <ErrorNotice error={error} /> : <Loading />}
      </Doorway>
    );
  }
  return (
    <Doorway
      title={`Join ${data.organization_name} as ${data.role === "admin" ? "an" : "a"} ${data.role}`}
      footer="If you have an account on this hub already, give its username and password."
    >
      {me?.user_id && !me.api_key_id && (
        <Button disabled={busy} onClick={() => join.mutate({ token })}>
          Join as {me.name}
        </Button>
      )}
      <ProviderButton invitation={token} />
      <FormBody onSubmit={() => join.mutate({ ...values, token, name: values.name.trim() || undefined })}>
        <Input label="Your name" autoComplete="name" autoFocus maxLength={100} {...bind("name")} />
        <Input label="Username" autoComplete="username" autoCapitalize="off" required {...bind("username")} />
        <Input
          label="Password"
          type="password"
          autoComplete="new-password"
          required
          minLength={8}
          hint="At least 8 characters."
          {...bind("password")}
        />
        <ErrorNotice error={join.error} />
        <Button type="submit" look="primary" busy={busy}>
          Join
        </Button>
      </FormBody>
    </Doorway>
  );
}
