import { Hash, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { api, inForm, type Outputs } from "../api";
import { Button } from "../ui/button";
import { FormDialog, useDialog } from "../ui/dialog";
import { Input, useForm } from "../ui/fields";
import { Row, Rows, Section } from "../ui/layout";
import { Empty, Loaded } from "../ui/states";

type Counter = Outputs["templates"]["counters"][number];

export function CountersSection(): ReactNode {
  const counters = api.templates.counters.useQuery();
  const { dialog, open, close } = useDialog();
  const action = (
    <Button icon={Plus} onClick={() => open(<CounterForm onClose={close} />)}>
      Start a counter
    </Button>
  );
  const empty = (
    <Empty icon={Hash} title="No counter yet">
      One starts at 1 when its first label is printed.
    </Empty>
  );
  return (
    <Section title="Serial numbers" description="No number is given twice." actions={action}>
      <Loaded query={counters} empty={empty}>
        {(all) => (
          <Rows>
            {all.map((counter) => (
              <Row
                key={counter.name}
                title={counter.name}
                details={[`Next: ${counter.next}`]}
                end={
                  <Button onClick={() => open(<CounterForm counter={counter} onClose={close} />)}>
                    Move forward
                  </Button>
                }
              />
            ))}
          </Rows>
        )}
      </Loaded>
      {dialog}
    </Section>
  );
}

function CounterForm({ counter, onClose }: { counter?: Counter; onClose(): void }): ReactNode {
  const { values, bind } = useForm({ name: counter?.name ?? "", next: String(counter?.next ?? 1) });
  const advance = api.templates.advanceCounter.useMutation({ ...inForm, onSuccess: onClose });
  return (
    <FormDialog
      title={counter ? `Move ${counter.name} forward` : "Start a counter"}
      description="A counter can never be moved back."
      action="Save"
      state={advance}
      onSubmit={() => advance.mutate({ name: values.name, next: Number(values.next) })}
      onClose={onClose}
    >
      {!counter && <Input label="Name" placeholder="assets" required {...bind("name")} />}
      <Input label="Next number" type="number" min={counter?.next ?? 1} required {...bind("next")} />
    </FormDialog>
  );
}
