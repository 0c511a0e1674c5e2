import { type ReactNode, useState } from "react";
import { api, inForm, type Outputs } from "../api";
import { FormDialog } from "../ui/dialog";
import { Checks, Input } from "../ui/fields";

export type Group = Outputs["groups"]["list"][number];

/** Without a `group`, it creates one. */
export function GroupForm({ group, onClose }: { group?: Group; onClose(): void }): ReactNode {
  const people = api.members.list.useQuery({ limit: 1000 }).data ?? [];
  const [name, setName] = useState(group?.name ?? "");
  const [chosen, setChosen] = useState(group?.member_ids ?? []);
  const [state, setState] = useState<{ isPending: boolean; error: Error | null }>({
    isPending: false,
    error: null,
  });
  const create = api.groups.create.useMutation(inForm);
  const rename = api.groups.rename.useMutation(inForm);
  const add = api.groups.addMember.useMutation(inForm);
  const remove = api.groups.removeMember.useMutation(inForm);

  async function save(): Promise<void> {
    // A second try goes on with the group that the first one created.
    const saved = group ?? create.data ?? (await create.mutateAsync({ name }));
    if (name.trim() !== saved.name) await rename.mutateAsync({ id: saved.id, name });
    for (const { id: user_id } of people) {
      const inside = chosen.includes(user_id);
      if (inside !== saved.member_ids.includes(user_id))
        await (inside ? add : remove).mutateAsync({ id: saved.id, user_id });
    }
  }
  function submit(): void {
    setState({ isPending: true, error: null });
    save().then(onClose, (error: Error) => setState({ isPending: false, error }));
  }
  const options = people.map(({ id, name, username }) => ({
    value: id,
    label: name,
    hint: name !== username && username,
  }));
  return (
    <FormDialog
      title={group ? "Edit group" : "Create a group"}
      action="Save"
      state={state}
      onSubmit={submit}
      onClose={onClose}
    >
      <Input label="Name" required maxLength={100} value={name} onChange={setName} />
      {people.length > 0 && (
        <Checks
          label="People in this group"
          options={options}
          value={chosen}
          onChange={setChosen}
          className="sm:grid-cols-2"
        />
      )}
    </FormDialog>
  );
}
