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
  const known =
    api.roles.permissions.useQuery(undefined, { staleTime: Infinity, meta: { fixed: true } }).data ?? [];
  const options = [
    ...known.map(({ name, description }) => ({ value: String(name), label: description })),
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
