"use client";

import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { api, inForm } from "../api";
import { useMe } from "../shell/me";
import { Button } from "../ui/button";
import { NameDialog, useDialog } from "../ui/dialog";
import { Page, Row, Rows } from "../ui/layout";
import { Menu } from "../ui/menu";
import { Badge, Loaded } from "../ui/states";
import { slugOf } from "../ui/words";
import { InvitationLink } from "./invitations";

export function OrganizationsPage(): ReactNode {
  const organizations = api.organizations.list.useQuery({ limit: 1000 });
  const { dialog, open, close } = useDialog();
  const create = api.organizations.create.useMutation(inForm);
  const rename = api.organizations.rename.useMutation(inForm);
  const invite = api.organizations.inviteAdmin.useMutation();
  const invitation = create.data?.invitation ?? invite.data;
  function forget(): void {
    create.reset();
    invite.reset();
  }
  const found = (name: string): Promise<unknown> =>
    create.mutateAsync({ name, id: slugOf(name, `organization-${organizations.data?.length}`) });
  const adding = useMe().is_hub_admin && (
    <Button
      look="primary"
      icon={Plus}
      onClick={() => open(<NameDialog title="Create an organization" save={found} onClose={close} />)}
    >
      Create an organization
    </Button>
  );
  return (
    <Page
      title="Organizations"
      description="Each has its own people, printers, templates and keys, and sees nothing of the others. For teams that share printers, use groups."
      back={{ href: "/admin/settings", label: "Settings" }}
      actions={adding}
    >
      <Loaded query={organizations}>
        {(list) => (
          <Rows>
            {list.map(({ id, name }) => (
              <Row
                key={id}
                title={name}
                badges={id === "default" && <Badge>Its admins run the hub</Badge>}
                details={[<code key="id">{id}</code>]}
                end={
                  <Menu
                    label={`Actions for ${name}`}
                    items={[
                      {
                        label: "Rename",
                        run: () =>
                          open(
                            <NameDialog
                              title="Rename organization"
                              name={name}
                              save={(name) => rename.mutateAsync({ id, name })}
                              onClose={close}
                            />,
                          ),
                      },
                      { label: "Invite an admin", run: () => invite.mutate({ id }) },
                    ]}
                  />
                }
              />
            ))}
          </Rows>
        )}
      </Loaded>
      {dialog || (invitation && <InvitationLink invitation={invitation} onClose={forget} />)}
    </Page>
  );
}
