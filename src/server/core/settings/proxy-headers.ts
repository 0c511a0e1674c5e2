export const PROXIES = [
  "pangolin",
  "authelia",
  "authentik",
  "oauth2-proxy",
  "oauth2-proxy-auth-request",
] as const;

interface HeaderNames {
  user: string;
  /** Where `user` is an id that nobody would know the person by. */
  username?: string;
  email: string;
  name?: string;
  groups: string;
  /** Between groups. */
  separator: string;
}

const REMOTE = { user: "Remote-User", email: "Remote-Email", name: "Remote-Name", separator: "," };

/** Only the chosen proxy's headers count: it would pass on another proxy's names as a client sent them. */
export const PROXY_HEADERS: Record<(typeof PROXIES)[number], HeaderNames> = {
  pangolin: { ...REMOTE, groups: "Remote-Role" },
  authelia: { ...REMOTE, groups: "Remote-Groups" },
  authentik: {
    user: "X-authentik-username",
    email: "X-authentik-email",
    name: "X-authentik-name",
    groups: "X-authentik-groups",
    separator: "|",
  },
  "oauth2-proxy": {
    user: "X-Forwarded-User",
    username: "X-Forwarded-Preferred-Username",
    email: "X-Forwarded-Email",
    name: "X-Forwarded-Preferred-Username",
    groups: "X-Forwarded-Groups",
    separator: ",",
  },
  "oauth2-proxy-auth-request": {
    user: "X-Auth-Request-User",
    username: "X-Auth-Request-Preferred-Username",
    email: "X-Auth-Request-Email",
    name: "X-Auth-Request-Preferred-Username",
    groups: "X-Auth-Request-Groups",
    separator: ",",
  },
};
