import { z } from "zod";

/** Each permission, under the lowest scope that has it. */
const BY_SCOPE = {
  read: {
    "printers:read": "See printers, their status and their rolls",
    "jobs:read": "See jobs and their labels",
    "templates:read": "See templates",
    "labels:preview": "Preview labels",
    "inventory:read": "Look items up in inventory apps",
    "keys:verify": "Ask whether a key is valid",
    "metrics:read": "Read the metrics",
    "hub:read": "See the hub's health",
  },
  print: {
    "labels:print": "Print",
    "jobs:write": "Cancel, retry and resume jobs",
    "printers:control": "Pause, resume and clear queues",
  },
  admin: {
    "printers:write": "Add, change and remove printers",
    "templates:write": "Make, change and delete templates",
    "keys:read": "See API keys",
    "keys:write": "Make, change and revoke API keys",
    "members:read": "See people, groups and invitations",
    "members:write": "Manage people and groups",
    "grants:read": "See who can use a printer or template",
    "grants:write": "Share printers and templates",
    "roles:read": "See roles",
    "roles:write": "Make, change and delete roles",
    "audit:read": "Read the audit log",
    "webhooks:read": "See webhooks and their deliveries",
    "webhooks:write": "Add, change and remove webhooks",
    "settings:read": "See settings",
    "settings:write": "Change settings",
    "fga:check": "Query and read the OpenFGA stores that the key names",
    "fga:write": "Write tuples and models in the OpenFGA stores that the key names",
  },
} as const;

export type Scope = keyof typeof BY_SCOPE;
export type PermissionOf<S extends Scope> = S extends Scope ? keyof (typeof BY_SCOPE)[S] : never;
export type Permission = PermissionOf<Scope>;

export const DESCRIPTIONS: Record<Permission, string> = {
  ...BY_SCOPE.read,
  ...BY_SCOPE.print,
  ...BY_SCOPE.admin,
};

function isPermission(text: string): text is Permission {
  return Object.hasOwn(DESCRIPTIONS, text);
}

export const PERMISSIONS: readonly Permission[] = Object.keys(DESCRIPTIONS).filter(isPermission);

export const permission = z.enum(PERMISSIONS);

/** What each of these lets its holder do beyond its name. */
export const DANGERS: Partial<Record<Permission, string>> = {
  "printers:write": "Can make the hub call any address on its network",
  "keys:write": "Can make keys as strong as itself, and revoke them",
  "members:write": "Can remove and block people",
  "grants:write": "Can give anybody the use of any printer",
  "roles:write": "Changes what other keys can do",
  "audit:read": "Shows what everybody has done, and from where",
  "webhooks:write": "Can have events sent to any address",
  "settings:write": "Can lift limits, and erase label data",
  "fga:write": "Decides who may do what in other programs",
};

/** Whoever has these has all: the rest came later, and must not demote a key that names every one of these. */
export const FULL_ADMIN: readonly Permission[] = PERMISSIONS.filter((one) => !one.startsWith("fga:"));

export function scopeWith(wanted: Permission): Scope {
  return wanted in BY_SCOPE.read ? "read" : wanted in BY_SCOPE.print ? "print" : "admin";
}

/** The three scopes are roles like any other, except that they cannot be changed. */
export const BUILT_IN_ROLES = [
  {
    name: "read",
    description: "Look, and preview labels",
    permissions: PERMISSIONS.filter((p) => scopeWith(p) === "read"),
  },
  {
    name: "print",
    description: "Also print and run queues",
    permissions: PERMISSIONS.filter((p) => scopeWith(p) !== "admin"),
  },
  { name: "admin", description: "Everything", permissions: PERMISSIONS },
] as const;

/** Whether `*`, `templates:*` or `jobs:read` includes a permission, or all that another such pattern stands for. */
export function covers(pattern: string, wanted: string): boolean {
  if (pattern === "*" || pattern === wanted) return true;
  return pattern.endsWith(":*") && pattern === wanted.replace(/:.*/, ":*");
}

/** The hub's permissions that a pattern stands for. */
export function expand(pattern: string): Permission[] {
  return PERMISSIONS.filter((known) => covers(pattern, known));
}

/** The largest scope that these permissions cover whole. */
export function highestScopeIn(held: ReadonlySet<Permission>): Scope {
  return (
    BUILT_IN_ROLES.findLast(({ permissions }) => permissions.every((one) => held.has(one)))?.name ?? "read"
  );
}
