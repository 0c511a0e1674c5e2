import { Plus, Users } from "lucide-react";
import { type ReactNode, useState } from "react";
import { api, inForm, type Outputs } from "../api";
import { useCan } from "../shell/me";
import { Button } from "../ui/button";
import { Confirm, FormDialog, NameDialog, useDialog } from "../ui/dialog";
import { Checks } from "../ui/fields";
import { Row, Rows, Section } from "../ui/layout";
import { Menu } from "../ui/menu";
import { Empty, Loaded } from "../ui/states";

type Group = Outputs["groups"]["list"][number];
type Members = Outputs["members"]["list"];

function MembersForm({
  group,
  people,
  onClose,
}: {
  group: Group;
  people: Members;
  onClose(): void;
}): ReactNode {
  const [chosen, setChosen] = useState(group.member_ids);
  const [add, remove] = [
    api.groups.addMember.useMutation(inForm),
    api.groups.removeMember.useMutation(inForm),
  ];
  async function save(): Promise<void> {
    for (const { id: user_id } of people) {
      const inside = chosen.includes(user_id);
      if (inside !== group.member_ids.includes(user_id))
        await (inside ? add : remove).mutateAsync({ id: group.id, user_id });
    }
    onClose();
  }
  const state = { isPending: add.isPending || remove.isPending, error: add.error ?? remove.error };
  const options = people.map(({ id, name, username }) => ({
    value: id,
    label: name,
    hint: name !== username && username,
  }));
  return (
    <FormDialog
      title={group.name}
      action="Save"
      state={state}
      onSubmit={() => void save().catch(() => undefined)}
      onClose={onClose}
    >
      <Checks
        label="People in this group"
        options={options}
        value={chosen}
        onChange={setChosen}
        className="sm:grid-cols-2"
      />
    </FormDialog>
  );
}

export function Groups({ people }: { people: Members }): ReactNode {
  const groups = api.groups.list.useQuery({ limit: 1000 });
  const [create, rename] = [api.groups.create.useMutation(inForm), api.groups.rename.useMutation(inForm)];
  const remove = api.groups.delete.useMutation();
  const { dialog, open, close } = useDialog();
  const mayEdit = useCan()("members:write");

  const menuOf = ({ id, name }: Group): ReactNode => (
    <Menu
      label={`Actions for ${name}`}
      items={[
        {
          label: "Rename",
          run: () =>
            open(
              <NameDialog
                title="Rename group"
                name={name}
                save={(name) => rename.mutateAsync({ id, name })}
                onClose={close}
              />,
            ),
        },
        {
          label: "Delete",
          danger: true,
          run: () =>
            open(
              <Confirm
                title={`Delete ${name}?`}
                description="Its people lose what was shared with the group."
                action="Delete"
                run={() => remove.mutateAsync({ id })}
                onClose={close}
              />,
            ),
        },
      ]}
    />
  );
  const adding = mayEdit && (
    <Button
      icon={Plus}
      onClick={() =>
        open(
          <NameDialog title="Create a group" save={(name) => create.mutateAsync({ name })} onClose={close} />,
        )
      }
    >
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
                onOpen={
                  mayEdit
                    ? () => open(<MembersForm group={group} people={people} onClose={close} />)
                    : undefined
                }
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
