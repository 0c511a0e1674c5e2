import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { offsetIn, ownTimeZone } from "@/calendar/zones";
import { api, inForm } from "../api";
import { useCan } from "../shell/me";
import { Button } from "../ui/button";
import { FormBody, Select } from "../ui/fields";
import { Card, Section } from "../ui/layout";
import { ErrorNotice } from "../ui/states";

const inPlain = (zone: string): string => zone.replaceAll("_", " ");

/** Berlin and Paris have two names and one clock. */
function showAlike(one: string, other: string): boolean {
  const year = new Date().getFullYear();
  const moments = [new Date(), new Date(year, 0), new Date(year, 6)];
  return moments.every((moment) => offsetIn(one, moment) === offsetIn(other, moment));
}

/** Shows only where the browser's clock is not the one that labels are dated by. */
export function TimeZoneOffer(): ReactNode {
  const [own, mayChange] = [ownTimeZone(), useCan()("settings:write")];
  const inForce = api.settings.timeZone.useQuery().data?.time_zone;
  const save = api.settings.update.useMutation({
    onSuccess: () => toast.success(`Labels are now dated in ${inPlain(own)}`),
  });
  if (!inForce || showAlike(own, inForce)) return null;
  return (
    <div className="flex flex-wrap items-center justify-between gap-x-4 gap-y-2 rounded-lg bg-sunken px-3 py-2 text-[13px]">
      <p>
        Labels are dated in {inPlain(inForce)}, but you are in {inPlain(own)}.
        {!mayChange && " An admin can change that in Settings."}
      </p>
      {mayChange && (
        <Button busy={save.isPending} onClick={() => save.mutate({ time_zone: own })}>
          Use my time zone
        </Button>
      )}
    </div>
  );
}

export function TimeZone({ zone }: { zone: string | null }): ReactNode {
  const [chosen, setChosen] = useState(zone ?? "");
  const hubs = api.settings.timeZone.useQuery().data?.hub_time_zone;
  const save = api.settings.update.useMutation({ ...inForm, onSuccess: () => toast.success("Saved") });
  const zones = new Set([...(zone ? [zone] : []), "UTC", ...Intl.supportedValuesOf("timeZone")]);
  return (
    <Section
      title="Time zone"
      description="For the dates on labels, and for the days that quotas and charts count."
    >
      <Card>
        <FormBody onSubmit={() => save.mutate({ time_zone: chosen || null })}>
          <TimeZoneOffer />
          <div className="flex items-end justify-between gap-3">
            <Select label="Time zone" hideLabel value={chosen} onChange={setChosen}>
              <option value="">{hubs ? `The hub's (${inPlain(hubs)})` : "The hub's"}</option>
              {[...zones].sort().map((one) => (
                <option key={one} value={one}>
                  {inPlain(one)}
                </option>
              ))}
            </Select>
            <Button type="submit" busy={save.isPending} disabled={!useCan()("settings:write")}>
              Set time zone
            </Button>
          </div>
          <ErrorNotice error={save.error} />
        </FormBody>
      </Card>
    </Section>
  );
}
