"use client";

import type { ReactNode } from "react";
import { toast } from "sonner";
import { api, inForm } from "../api";
import { useMe } from "../shell/me";
import { Button } from "../ui/button";
import { FormDialog, NameDialog, useDialog } from "../ui/dialog";
import { Input, useForm } from "../ui/fields";
import { Page, Row, Rows, Section } from "../ui/layout";
import { Badge, Loaded } from "../ui/states";
import { inWords, When } from "../ui/words";
import { PersonalKeys } from "./personal-keys";

function PasswordForm({ onClose }: { onClose(): void }): ReactNode {
  const { values, bind } = useForm({ current_password: "", new_password: "" });
  function onSuccess(): void {
    toast.success("Your password is changed");
    onClose();
  }
  const save = api.account.changePassword.useMutation({ ...inForm, onSuccess });
  return (
    <FormDialog
      title="Change your password"
      description="This signs you out everywhere else."
      action="Change password"
      state={save}
      onSubmit={() => save.mutate(values)}
      onClose={onClose}
    >
      <Input
        label="Current password"
        type="password"
        autoComplete="current-password"
        required
        {...bind("current_password")}
      />
      <Input
        label="New password"
        type="password"
        autoComplete="new-password"
        required
        minLength={8}
        {...bind("new_password")}
      />
    </FormDialog>
  );
}

const SYSTEMS = /Android|iPhone|iPad|Windows|Mac|CrOS|Linux(?!; Android)/;

function deviceOf(agent: string | null): string {
  const browser = ["Firefox", "Edg", "Chrome", "Safari"].find((name) => agent?.includes(`${name}/`));
  const system = SYSTEMS.exec(agent ?? "")?.[0];
  return browser && system ? `${browser.replace("Edg", "Edge")} on ${system}` : (agent ?? "Unknown device");
}

function Sessions(): ReactNode {
  const sessions = api.account.sessions.useQuery();
  const end = api.account.endSession.useMutation();
  return (
    <Section title="Where you are signed in">
      <Loaded query={sessions}>
        {(list) => (
          <Rows>
            {list.map(({ id, current, user_agent, source_ip, created_at }) => (
              <Row
                key={id}
                title={deviceOf(user_agent)}
                badges={current && <Badge tone="good">This one</Badge>}
                details={[source_ip, <When key="when" iso={created_at} />]}
                end={!current && <Button onClick={() => end.mutate({ id })}>Sign out</Button>}
              />
            ))}
          </Rows>
        )}
      </Loaded>
    </Section>
  );
}

export function AccountPage(): ReactNode {
  const { role } = useMe();
  const account = api.account.read.useQuery();
  const rename = api.account.rename.useMutation(inForm);
  const { dialog, open, close } = useDialog();
  return (
    <Loaded query={account}>
      {({ name, username, signs_in_with }) => (
        <Page
          title={name}
          badge={role && <Badge>{inWords(role)}</Badge>}
          description={username}
          actions={
            signs_in_with === "password" && (
              <>
                <Button
                  onClick={() =>
                    open(
                      <NameDialog
                        title="Change your name"
                        name={name}
                        save={(name) => rename.mutateAsync({ name })}
                        onClose={close}
                      />,
                    )
                  }
                >
                  Change name
                </Button>
                <Button onClick={() => open(<PasswordForm onClose={close} />)}>Change password</Button>
              </>
            )
          }
        >
          <PersonalKeys />
          {signs_in_with !== "proxy" && <Sessions />}
          {dialog}
        </Page>
      )}
    </Loaded>
  );
}
