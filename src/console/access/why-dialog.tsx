import { Building2, Printer, Shapes, User, Users } from "lucide-react";
import { createElement, type ReactNode } from "react";
import { api } from "../api";
import { Dialog } from "../ui/dialog";
import { Loaded } from "../ui/states";
import { fullTime } from "../ui/words";
import { RELATION_WORDS, type Shared } from "./relations";

const ICONS = new Map(
  Object.entries({ user: User, group: Users, organization: Building2, printer: Printer, template: Shapes }),
);

function verbOf({ user, relation, object }: { user: string; relation: string; object: string }): string {
  if (relation === "organization") return "whose admins manage";
  if (/^(organization|group):/.test(object)) return `is ${relation === "admin" ? "an" : "a"} ${relation} of`;
  const verb = new Map(Object.entries(RELATION_WORDS)).get(relation)?.toLowerCase() ?? relation;
  if (user.startsWith("user:")) return verb;
  return user.endsWith("#viewer") ? `where everyone ${verb}` : `whose members ${verb}`;
}

function Link({ reference, name }: { reference: string; name: string }): ReactNode {
  const icon = ICONS.get(reference.replace(/:.*/, "")) ?? User;
  return (
    <p className="flex items-center gap-2.5 font-medium wrap-anywhere">
      <span className="grid size-8 shrink-0 place-items-center rounded-full bg-accent/10 text-accent-text">
        {createElement(icon, { className: "size-4" })}
      </span>
      {name}
    </p>
  );
}

/** The chain of grants from a person to a printer or template. */
export function WhyDialog({
  thing: { type, id, name },
  person,
  onClose,
}: {
  thing: Shared;
  person: { id: string; name: string };
  onClose(): void;
}): ReactNode {
  const why = api.access.why.useQuery({ type, id, user_id: person.id });
  return (
    <Dialog title={`Why ${person.name} has access to ${name}`} onClose={onClose}>
      <Loaded query={why}>
        {({ chain }) => (
          <ol>
            <li>
              <Link reference="user" name={person.name} />
              {chain.length === 0 && <p className="mt-2 text-muted">has no access any more.</p>}
            </li>
            {chain.map((step) => (
              <li key={step.object + step.relation}>
                <p className="my-1 ml-4 border-l border-line-strong py-1.5 pl-6.5 text-muted">
                  {verbOf(step)}
                  {step.mapped && " (from the sign-in mapping)"}
                  {step.expires_at && ` (until ${fullTime(step.expires_at)})`}
                </p>
                <Link reference={step.object} name={step.object_name} />
              </li>
            ))}
          </ol>
        )}
      </Loaded>
    </Dialog>
  );
}
