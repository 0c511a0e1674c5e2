"use client";

import { Download, Share2, ShieldCheck } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "../api";
import { useRemembered } from "../print/remembered";
import { useCan } from "../shell/me";
import { Button, buttonClass } from "../ui/button";
import { useDialog } from "../ui/dialog";
import { Select } from "../ui/fields";
import { Page, Row, Rows, Section } from "../ui/layout";
import { Badge, Empty, Loaded } from "../ui/states";
import { inWords } from "../ui/words";
import { type Relation, RELATION_WORDS, type Shared } from "./relations";
import { Review } from "./review";
import { ShareDialog } from "./share-dialog";
import { WhyDialog } from "./why-dialog";

interface Person {
  id: string;
  name: string;
}

function AccessRow({
  title,
  detail,
  relation,
  ...about
}: {
  title: string;
  detail?: string;
  relation: Relation;
  thing: Shared;
  person: Person;
}): ReactNode {
  const { dialog, open, close } = useDialog();
  return (
    <Row
      title={title}
      badges={<Badge tone={relation === "viewer" ? "neutral" : "accent"}>{RELATION_WORDS[relation]}</Badge>}
      details={[detail]}
      end={<Button onClick={() => open(<WhyDialog {...about} onClose={close} />)}>Why?</Button>}
    >
      {dialog}
    </Row>
  );
}

function Who({ thing }: { thing: Shared }): ReactNode {
  const people = api.access.who.useQuery({ type: thing.type, id: thing.id });
  const { dialog, open, close } = useDialog();
  const share = useCan()("grants:write") && (
    <Button icon={Share2} onClick={() => open(<ShareDialog {...thing} onClose={close} />)}>
      Share
    </Button>
  );
  return (
    <Section
      title={`Who can use ${thing.name}?`}
      description={
        thing.type === "tool"
          ? "Share also shows the keys."
          : "Service keys can too, within their own limits."
      }
      actions={share}
    >
      <Loaded query={people} empty={<Empty icon={ShieldCheck} title="No person can" />}>
        {(list) => (
          <Rows>
            {list.map(({ user_id: id, name, relation }) => (
              <AccessRow key={id} title={name} relation={relation} thing={thing} person={{ id, name }} />
            ))}
          </Rows>
        )}
      </Loaded>
      {dialog}
    </Section>
  );
}

function What({ person }: { person: Person }): ReactNode {
  const things = api.access.what.useQuery({ id: person.id });
  return (
    <Section title={`What can ${person.name} use?`} description="Everybody can use the built-in templates.">
      <Loaded query={things} empty={<Empty icon={ShieldCheck} title="Nothing is shared with them" />}>
        {(list) => (
          <Rows>
            {list.map(({ relation, ...thing }) => (
              <AccessRow
                key={thing.id}
                title={thing.name}
                detail={inWords(thing.type)}
                relation={relation}
                thing={thing}
                person={person}
              />
            ))}
          </Rows>
        )}
      </Loaded>
    </Section>
  );
}

export function AccessPage(): ReactNode {
  const [about, setAbout] = useRemembered("about");
  const all = { limit: 1000 };
  const printers = api.printers.list.useQuery(all);
  const lists = [
    { type: "printer", label: "Printers", rows: printers.data },
    {
      type: "template",
      label: "Templates",
      rows: api.templates.list.useQuery(all).data?.filter(({ source }) => source === "user"),
    },
    {
      type: "tool",
      label: "Assistant tools",
      rows: api.access.tools.useQuery().data?.map((id) => ({ id, name: inWords(id) })),
    },
    { type: "user", label: "People", rows: api.members.list.useQuery(all).data },
  ] as const;
  const choices = lists.flatMap(({ type, rows = [] }) => rows.map(({ id, name }) => ({ type, id, name })));
  const chosen = choices.find(({ type, id }) => `${type}:${id}` === about) ?? choices[0];
  const download = useCan()("audit:read") && (
    <a href="/api/admin/audit/export?action=grant" download className={buttonClass()}>
      <Download className="size-4" />
      Export changes
    </a>
  );
  return (
    <Page title="Access" description="Who can use what, and why." actions={download}>
      <Loaded query={printers}>
        {() => (
          <Select
            label="About"
            value={`${chosen?.type}:${chosen?.id}`}
            onChange={setAbout}
            className="max-w-sm"
          >
            {lists.map(({ type, label, rows = [] }) => (
              <optgroup key={type} label={label} className="empty:hidden">
                {rows.map(({ id, name }) => (
                  <option key={id} value={`${type}:${id}`}>
                    {name}
                  </option>
                ))}
              </optgroup>
            ))}
          </Select>
        )}
      </Loaded>
      {chosen &&
        (chosen.type === "user" ? (
          <What person={chosen} />
        ) : (
          <Who thing={{ ...chosen, type: chosen.type }} />
        ))}
      <Review />
    </Page>
  );
}
