import { Download, Search, ShieldCheck } from "lucide-react";
import { type ReactNode, useState } from "react";
import { api, type Outputs } from "../api";
import { useCan, useMe } from "../shell/me";
import { Button, buttonClass } from "../ui/button";
import { Confirm, useDialog } from "../ui/dialog";
import { Row, Rows, Section } from "../ui/layout";
import { Badge, Empty, Loaded } from "../ui/states";
import { inWords } from "../ui/words";
import { RELATION_WORDS } from "./relations";

type Leftover = Outputs["review"]["leftovers"][number];

const WORDS: Record<string, string> = RELATION_WORDS;
const typeOf = (reference: string): string => reference.replace(/:.*/, "");

function Leftovers(): ReactNode {
  const leftovers = api.review.leftovers.useQuery({ limit: 1000 });
  const remove = api.review.remove.useMutation();
  const { dialog, open, close } = useDialog();
  const mayRemove = useCan()("grants:write");
  const ask = (grants: Leftover[]): void =>
    open(
      <Confirm
        title={grants.length === 1 ? "Remove this grant?" : `Remove ${grants.length} grants?`}
        description="Whoever could see a removed printer's past jobs through such a grant no longer can."
        action="Remove"
        run={() => remove.mutateAsync({ ids: grants.map(({ id }) => id) })}
        onClose={close}
      />,
    );
  return (
    <>
      <Loaded query={leftovers} empty={<Empty icon={ShieldCheck} title="No grant is left over" />}>
        {(list) => (
          <>
            <Rows>
              {list.map((grant) => (
                <Row
                  key={grant.id}
                  title={grant.name ?? grant.user}
                  badges={
                    <Badge tone="warn">
                      The {grant.gone === "object" ? typeOf(grant.object) : grant.gone} is gone
                    </Badge>
                  }
                  details={[
                    WORDS[grant.relation] ?? inWords(grant.relation),
                    grant.object_name ?? grant.object,
                  ]}
                  end={mayRemove && <Button onClick={() => ask([grant])}>Remove</Button>}
                />
              ))}
            </Rows>
            {mayRemove && list.length > 1 && (
              <div>
                <Button onClick={() => ask(list)}>Remove all {list.length}</Button>
              </div>
            )}
          </>
        )}
      </Loaded>
      {dialog}
    </>
  );
}

/** The search reads every grant of the organization, so it waits to be asked. */
export function Review(): ReactNode {
  const [asked, setAsked] = useState(false);
  const { role, permissions, allowed_printer_ids: printers } = useMe();
  if ((role ?? "admin") !== "admin" || printers.length > 0 || !permissions.includes("grants:read"))
    return null;
  return (
    <Section
      title="Access review"
      description="Every grant in a spreadsheet, and those whose person, group, key or object is gone."
      actions={
        <a href="/api/admin/grants/export" download className={buttonClass()}>
          <Download className="size-4" />
          Export all grants
        </a>
      }
    >
      {asked ? (
        <Leftovers />
      ) : (
        <div>
          <Button icon={Search} onClick={() => setAsked(true)}>
            Find leftover grants
          </Button>
        </div>
      )}
    </Section>
  );
}
