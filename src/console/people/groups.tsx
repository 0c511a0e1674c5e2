import { Plus, Users } from "lucide-react";
import type { ReactNode } from "react";
import { api, type Outputs } from "../api";
import { useCan } from "../shell/me";
import { Button } from "../ui/button";
import { Confirm, useDialog } from "../ui/dialog";
import { Row, Rows, Section } from "../ui/layout";
import { Menu } from "../ui/menu";
import { Empty, Loaded } from "../ui/states";
import { type Group, GroupForm } from "./group-form";

export function Groups({ people }: { people: Outputs["members"]["list"] }): ReactNode {
  const groups = api.groups.list.useQuery({ limit: 1000 });
  const remove = api.groups.delete.useMutation();
  const { dialog, open, close } = useDialog();
  const mayEdit = useCan()("members:write");

  const edit = (group?: Group): void => open(<GroupForm group={group} onClose={close} />);
  const askToDelete = ({ id, name }: Group): void =>
    open(
      <Confirm
        title={`Delete ${name}?`}
        description="Its people lose what was shared with the group."
        action="Delete"
        run={() => remove.mutateAsync({ id })}
        onClose={close}
      />,
    );
  const menuOf = (group: Group): ReactNode => (
    <Menu
      label={`Actions for ${group.name}`}
      items={[
        { label: "Edit", run: () => edit(group) },
        { label: "Delete", danger: true, run: () => askToDelete(group) },
      ]}
    />
  );
  const adding = mayEdit && (
    <Button icon={Plus} onClick={() => edit()}>
      Create a group
    </Button>
  );
  const empty = (
    <Empty icon={Users} title="No groups">
      Share a printer with a group, and everybody in it can print there.
    </Empty>
  );
  return (
    <Section title="Groups" actions={adding}>
      <Loaded query={groups} empty={empty}>
        {(list) => (
          <Rows>
            {list.map((group) => (
              <Row
                key={group.id}
                title={group.name}
                onOpen={mayEdit ? () => edit(group) : undefined}
                details={[
                  people.flatMap(({ id, name }) => (group.member_ids.includes(id) ? name : [])).join(", ") ||
                    "Nobody yet",
                ]}
                end={mayEdit && menuOf(group)}
              />
            ))}
          </Rows>
        )}
      </Loaded>
      {dialog}
    </Section>
  );
}
