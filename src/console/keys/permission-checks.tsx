import { TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "../api";
import { Checks } from "../ui/fields";

/** Entries that have no box of their own, such as `templates:*`, are shown as they are so that none is lost. */
export function PermissionChecks({
  value,
  onChange,
}: {
  value: string[];
  onChange(value: string[]): void;
}): ReactNode {
  const known = api.roles.permissions.useQuery().data ?? [];
  const options = [
    ...known.map(({ name, description, danger }) => ({
      value: name,
      label: description || name,
      hint: (
        <>
          <code>{name}</code>
          {danger && (
            <span className="flex items-start gap-1 text-warn">
              <TriangleAlert role="img" aria-label="Dangerous:" className="mt-0.5 size-3 shrink-0" />
              {danger}
            </span>
          )}
        </>
      ),
    })),
    ...value
      .filter((entry) => !known.some(({ name }) => name === entry))
      .map((entry) => ({ value: entry, label: entry })),
  ];
  return (
    <Checks
      label="Permissions"
      options={options}
      value={value}
      onChange={onChange}
      className="sm:grid-cols-2"
    />
  );
}
