import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { api, inForm } from "../api";
import { useCan } from "../shell/me";
import { Button } from "../ui/button";
import { FormDialog, useDialog } from "../ui/dialog";
import { Input, useForm } from "../ui/fields";
import { Row, Rows, Section } from "../ui/layout";
import { Menu } from "../ui/menu";

function PermissionForm({ onClose }: { onClose(): void }): ReactNode {
  const { values, bind } = useForm({ name: "", description: "" });
  const create = api.roles.createPermission.useMutation({ ...inForm, onSuccess: onClose });
  return (
    <FormDialog
      title="Add a permission"
      action="Add"
      state={create}
      onSubmit={() => create.mutate(values)}
      onClose={onClose}
    >
      <Input
        label="Name"
        placeholder="orders:read"
        required
        maxLength={64}
        autoCapitalize="none"
        {...bind("name")}
      />
      <Input label="Description" placeholder="See orders" maxLength={200} {...bind("description")} />
    </FormDialog>
  );
}

export function OwnPermissions(): ReactNode {
  const mayEdit = useCan()("roles:write");
  const { dialog, open, close } = useDialog();
  const own = api.roles.permissions.useQuery().data?.filter((one) => one.own) ?? [];
  const remove = api.roles.deletePermission.useMutation();
  return (
    <Section
      title="Permissions of your own"
      description="For your other services, which ask the hub about a key. They have no effect here."
      actions={
        mayEdit && (
          <Button icon={Plus} onClick={() => open(<PermissionForm onClose={close} />)}>
            Add a permission
          </Button>
        )
      }
    >
      {own.length > 0 && (
        <Rows>
          {own.map(({ name, description }) => (
            <Row
              key={name}
              title={name}
              details={[description]}
              end={
                <Menu
                  label={`Actions for ${name}`}
                  items={[mayEdit && { label: "Delete", danger: true, run: () => remove.mutate({ name }) }]}
                />
              }
            />
          ))}
        </Rows>
      )}
      {dialog}
    </Section>
  );
}
