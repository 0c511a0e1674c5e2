import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { api, inForm, type Outputs } from "../api";
import { useCan } from "../shell/me";
import { Button } from "../ui/button";
import { FormBody, Input, numberOrNull } from "../ui/fields";
import { Card, Section } from "../ui/layout";
import { ErrorNotice } from "../ui/states";

export function MemberQuota({
  defaults,
}: {
  defaults: Outputs["settings"]["read"]["member_defaults"];
}): ReactNode {
  const [text, setText] = useState(String(defaults.daily_label_quota ?? ""));
  const save = api.settings.update.useMutation({ ...inForm, onSuccess: () => toast.success("Saved") });
  return (
    <Section title="Quota for people" description="For everybody who has none of their own, admins too.">
      <Card>
        <FormBody
          onSubmit={() => save.mutate({ member_defaults: { daily_label_quota: numberOrNull(text) } })}
        >
          <div className="flex items-end justify-between gap-3">
            <Input
              label="Daily labels for a person"
              type="number"
              min={1}
              placeholder="No limit"
              value={text}
              onChange={setText}
            />
            <Button type="submit" busy={save.isPending} disabled={!useCan()("settings:write")}>
              Set quota
            </Button>
          </div>
          <ErrorNotice error={save.error} />
        </FormBody>
      </Card>
    </Section>
  );
}
