import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { api, inForm, type Outputs } from "../api";
import { PermissionChecks } from "../keys/permission-checks";
import { useCan } from "../shell/me";
import { Button } from "../ui/button";
import { Confirm, FormDialog, useDialog } from "../ui/dialog";
import { Input, useForm } from "../ui/fields";
import { Row, Rows, Section } from "../ui/layout";
import { Menu } from "../ui/menu";
import { Badge, Loaded } from "../ui/states";
import { counted, slugOf } from "../ui/words";

type Role = Outputs["roles"]["list"][number];

function RoleForm({ role, onClose }: { role?: Role; onClose(): void }): ReactNode {
  const { values, bind } = useForm({
    name: role?.name ?? "",
    description: role?.description ?? "",
    permissions: role?.permissions ?? [],
  });
  const options = { ...inForm, onSuccess: onClose };
  const [create, update] = [api.roles.create.useMutation(options), api.roles.update.useMutation(options)];
  const save = role ? update : create;
  return (
    <FormDialog
      title={role ? "Edit role" : "Create a role"}
      description={role && "The change holds at once for every key that has this role."}
      action="Save"
      wide
      state={save}
      onSubmit={() => save.mutate({ ...values, name: role?.name ?? slugOf(values.name, values.name) })}
      onClose={onClose}
    >
      <Input label="Name" placeholder="shipping" required disabled={Boolean(role)} {...bind("name")} />
      <Input label="Description" maxLength={200} {...bind("description")} />
      <PermissionChecks {...bind("permissions")} />
    </FormDialog>
  );
}

export function Roles(): ReactNode {
  const mayEdit = useCan()("roles:write");
  const { dialog, open, close } = useDialog();
  const query = api.roles.list.useQuery();
  const remove = api.roles.delete.useMutation();
  const menuOf = (role: Role): ReactNode => (
    <Menu
      label={`Actions for ${role.name}`}
      items={[
        { label: "Edit", run: () => open(<RoleForm role={role} onClose={close} />) },
        {
          label: "Delete",
          danger: true,
          run: () =>
            open(
              <Confirm
                title={`Delete ${role.name}?`}
                action="Delete"
                run={() => remove.mutateAsync({ name: role.name })}
                onClose={close}
              />,
            ),
        },
      ]}
    />
  );
  const create = mayEdit && (
    <Button icon={Plus} onClick={() => open(<RoleForm onClose={close} />)}>
      Create a role
    </Button>
  );
  return (
    <Section title="Roles for keys" description="Named sets of permissions." actions={create}>
      <Loaded query={query}>
        {(roles) => (
          <Rows>
            {roles.map((role) => (
              <Row
                key={role.name}
                title={role.name}
                badges={role.built_in && <Badge>Built in</Badge>}
                details={[role.description, counted(role.permissions.length, "permission")]}
                end={mayEdit && !role.built_in && menuOf(role)}
              />
            ))}
          </Rows>
        )}
      </Loaded>
      {dialog}
    </Section>
  );
}
