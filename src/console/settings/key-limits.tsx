import type { ReactNode } from "react";
import { toast } from "sonner";
import { api, inForm, type Outputs } from "../api";
import { useCan } from "../shell/me";
import { Button } from "../ui/button";
import { Actions } from "../ui/dialog";
import { FormBody, type Form, Group, Input, numberOrNull, useForm } from "../ui/fields";
import { Card, Section } from "../ui/layout";
import { ErrorNotice } from "../ui/states";

type Settings = Outputs["settings"]["read"];

function valuesOf(
  limits: Omit<Settings["key_maximums"], "requests_per_minute">,
  requests: number | null | undefined,
) {
  const text = (value: number | null | undefined): string => String(value ?? "");
  return {
    prints: text(limits.rate_limit_per_minute),
    requests: text(requests),
    labels: text(limits.daily_label_quota),
    days: text(limits.expires_days),
  };
}

type Values = ReturnType<typeof valuesOf>;

const COLUMNS = "grid-cols-2 gap-4 lg:grid-cols-4 [&_label]:font-normal [&_label]:text-muted";

function Limits({
  label,
  form: { bind },
  window,
  printsRequired,
}: {
  label: string;
  form: Form<Values>;
  window: number;
  printsRequired?: boolean;
}): ReactNode {
  const number = { type: "number", min: 1, placeholder: "No limit" };
  return (
    <Group label={label} className={COLUMNS}>
      <Input label="Prints a minute" {...number} max={10_000} required={printsRequired} {...bind("prints")} />
      <Input
        label={window === 60 ? "Requests a minute" : `Requests in ${window} s`}
        {...number}
        {...bind("requests")}
      />
      <Input label="Labels a day" {...number} {...bind("labels")} />
      <Input label="Days until expiry" {...number} {...bind("days")} />
    </Group>
  );
}

export function KeyLimits({
  settings: { key_defaults, key_maximums, key_counts },
}: {
  settings: Settings;
}): ReactNode {
  const defaults = useForm(valuesOf(key_defaults, key_defaults.request_limit?.count));
  const maximums = useForm(valuesOf(key_maximums, key_maximums.requests_per_minute));
  const counts = useForm({ user: String(key_counts.per_user), all: String(key_counts.per_organization) });
  const window_seconds = key_defaults.request_limit?.window_seconds ?? 60;
  const save = api.settings.update.useMutation({ ...inForm, onSuccess: () => toast.success("Saved") });

  function submit(): void {
    const shared = ({ labels, days }: Values) => ({
      daily_label_quota: numberOrNull(labels),
      expires_days: numberOrNull(days),
    });
    const [usual, most] = [defaults.values, maximums.values];
    const count = numberOrNull(usual.requests);
    save.mutate({
      key_counts: { per_user: Number(counts.values.user), per_organization: Number(counts.values.all) },
      key_defaults: {
        ...shared(usual),
        rate_limit_per_minute: Number(usual.prints),
        request_limit: count === null ? null : { count, window_seconds },
      },
      key_maximums: {
        ...shared(most),
        rate_limit_per_minute: numberOrNull(most.prints),
        requests_per_minute: numberOrNull(most.requests),
      },
    });
  }
  return (
    <Section title="Limits for keys" description="They apply when a key is made or its limits are changed.">
      <Card>
        <FormBody onSubmit={submit}>
          <Limits label="Defaults" form={defaults} window={window_seconds} printsRequired />
          <Limits label="Maximums" form={maximums} window={60} />
          <Group label="Number of keys" className={COLUMNS}>
            <Input label="For each person" type="number" min={0} required {...counts.bind("user")} />
            <Input label="In all" type="number" min={1} required {...counts.bind("all")} />
          </Group>
          <ErrorNotice error={save.error} />
          <Actions>
            <Button type="submit" look="primary" busy={save.isPending} disabled={!useCan()("settings:write")}>
              Save
            </Button>
          </Actions>
        </FormBody>
      </Card>
    </Section>
  );
}
