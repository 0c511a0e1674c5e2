import { CalendarClock, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { api, inForm, type Outputs } from "../api";
import { useCan } from "../shell/me";
import { Button } from "../ui/button";
import { Dialog, FormDialog } from "../ui/dialog";
import { FormBody, Input, Select } from "../ui/fields";
import { Row, Rows } from "../ui/layout";
import { ErrorNotice, Loaded } from "../ui/states";
import { fullTime } from "../ui/words";
import { canEnd, dayOf, endOfDay } from "./end-date";
import { type Relation, RELATION_WORDS, relationsFor, type Shared } from "./relations";

const KINDS = { "Whole organization": /^\w+$/, Groups: /^group:/, People: /^user:/, Keys: /^key:/ };

const EXPLAINED = {
  tool: "For the assistant and for AI agents. Withholding it goes before any grant.",
  printer: "Those who can view it also see its jobs. Admins can always manage it.",
  template: "Those who can view it can print with it. Admins can always manage it.",
};

function RelationSelect({
  label,
  options,
  value,
  onChange,
}: {
  label: string;
  options: Relation[];
  value: Relation;
  onChange(relation: Relation): void;
}): ReactNode {
  return (
    <Select
      label={label}
      hideLabel
      value={value}
      onChange={(chosen) => onChange(options.find((one) => one === chosen) ?? value)}
      className="w-36"
    >
      {options.map((one) => (
        <option key={one} value={one}>
          {RELATION_WORDS[one]}
        </option>
      ))}
    </Select>
  );
}

function LastDay({ value, onChange }: { value: string; onChange(day: string): void }): ReactNode {
  const [today] = useState(() => dayOf(new Date()));
  return (
    <Input
      label="Last day"
      type="date"
      min={today}
      max="2999-12-31"
      hint="Empty for no end."
      {...{ value, onChange }}
    />
  );
}

type Grant = Outputs["access"]["grants"][number];

function GrantRow({ type, id, grant }: Omit<Shared, "name"> & { grant: Grant }): ReactNode {
  const { subject, name, relation, mapped, expires_at, expired } = grant;
  /** Null unless the end is being changed. */
  const [day, setDay] = useState<string | null>(null);
  const setEnd = api.access.share.useMutation({ ...inForm, onSuccess: () => setDay(null) });
  const share = api.access.share.useMutation();
  const unshare = api.access.unshare.useMutation();
  // A grant that ends must not become a lasting one on the side.
  const options = relationsFor(type, subject).filter((one) =>
    expired ? one === relation : !expires_at || canEnd(one),
  );
  return (
    <Row
      title={name}
      details={[
        subject.startsWith("group:") && "Group",
        mapped && "From the sign-in mapping",
        expires_at && `${expired ? "Ended" : "Until"} ${fullTime(expires_at)}`,
      ]}
      end={
        <>
          <RelationSelect
            label={`Access of ${name}`}
            options={options}
            value={relation}
            onChange={(relation) => share.mutate({ type, id, subject, relation, expires_at })}
          />
          <Button
            look="quiet"
            icon={CalendarClock}
            aria-label={`End date of ${name}`}
            disabled={!canEnd(relation)}
            onClick={() => setDay(expires_at ? dayOf(new Date(expires_at)) : "")}
          />
          <Button
            look="quiet"
            icon={X}
            aria-label={`Remove ${name}`}
            onClick={() => unshare.mutate({ type, id, subject })}
          />
        </>
      }
    >
      {day !== null && (
        <FormDialog
          title={`End date of ${name}`}
          action="Save"
          state={setEnd}
          onClose={() => setDay(null)}
          onSubmit={() => setEnd.mutate({ type, id, subject, relation, expires_at: endOfDay(day) })}
        >
          <LastDay value={day} onChange={setDay} />
        </FormDialog>
      )}
    </Row>
  );
}

export function ShareDialog({ type, id, name, onClose }: Shared & { onClose(): void }): ReactNode {
  const grants = api.access.grants.useQuery({ type, id });
  const keys =
    api.keys.list.useQuery({ limit: 1000 }, { enabled: useCan()("keys:read") && type === "tool" }).data ?? [];
  const forTools = [
    { subject: "service_keys", name: "All service keys" },
    ...keys.flatMap(({ id, name, user_id, status }) =>
      user_id || status === "revoked" ? [] : { subject: `key:${id}`, name },
    ),
  ];
  const sharees = [...(api.access.sharees.useQuery().data ?? []), ...(type === "tool" ? forTools : [])];
  const [subject, setSubject] = useState("");
  const [wanted, setWanted] = useState<Relation>(type === "printer" ? "operator" : "viewer");
  const [day, setDay] = useState("");
  const share = api.access.share.useMutation({
    ...inForm,
    onSuccess() {
      setSubject("");
      setDay("");
    },
  });
  const options = relationsFor(type, subject);
  const relation = options.includes(wanted) ? wanted : (options[0] ?? wanted);
  const expires_at = canEnd(relation) ? endOfDay(day) : null;
  const left = sharees.filter((one) => !grants.data?.some((grant) => grant.subject === one.subject));
  return (
    <Dialog title={`Share ${name}`} description={EXPLAINED[type]} onClose={onClose}>
      <FormBody onSubmit={() => share.mutate({ type, id, subject, relation, expires_at })}>
        <div className="flex flex-wrap gap-2">
          <Select
            label="Share with"
            hideLabel
            required
            value={subject}
            onChange={setSubject}
            className="flex-1 basis-full sm:basis-0"
          >
            <option value="">A person or group…</option>
            {Object.entries(KINDS).map(([kind, pattern]) => (
              <optgroup key={kind} label={kind} className="empty:hidden">
                {left
                  .filter((one) => pattern.test(one.subject))
                  .map((one) => (
                    <option key={one.subject} value={one.subject}>
                      {one.name}
                    </option>
                  ))}
              </optgroup>
            ))}
          </Select>
          <RelationSelect label="Access" options={options} value={relation} onChange={setWanted} />
          <Button type="submit" look="primary" busy={share.isPending}>
            Share
          </Button>
        </div>
        {subject && canEnd(relation) && <LastDay value={day} onChange={setDay} />}
        <ErrorNotice error={share.error} />
      </FormBody>
      <Loaded
        query={grants}
        empty={
          <p className="text-muted">{type === "tool" ? "Nobody can use it." : "Only admins have access."}</p>
        }
      >
        {(list) => (
          <Rows>
            {list.map((grant) => (
              <GrantRow key={grant.subject + grant.relation} {...{ type, id, grant }} />
            ))}
          </Rows>
        )}
      </Loaded>
    </Dialog>
  );
}
