export const PASSWORD = "correct horse battery";

export const cookiesOf = ({ headers }) =>
  headers
    .getSetCookie()
    .map((line) => line.split(";")[0])
    .join("; ");

/** A client that sends the cookies of this answer, with the id of whoever that signed in. */
export async function signedIn({ anonymous }, answer) {
  if (answer.status >= 400) throw new Error(JSON.stringify(answer.body));
  const cookie = cookiesOf(answer);
  const client = anonymous.with({ cookie });
  return { ...client, cookie, id: (await client.ok("GET", "/api/whoami")).user_id };
}

export async function accept(hub, token, username) {
  const body = { token, username, password: PASSWORD };
  return signedIn(hub, await hub.anonymous.post("/api/invitations/accept", body));
}

/** Invites somebody, who accepts. */
export async function person(hub, username, { by = hub.admin, ...invitation } = {}) {
  const { token } = await by.ok("POST", "/api/admin/invitations", invitation);
  return accept(hub, token, username);
}

/** Makes an organization, and answers with its first admin. */
export async function organization(hub, id) {
  const { invitation } = await hub.admin.ok("POST", "/api/admin/organizations", { id, name: id });
  return accept(hub, invitation.token, `${id}-admin`);
}

export const share = (by, object, subject, relation) =>
  by.ok("PUT", `/api/access/${object}/grants/${subject}`, { relation });

export const unshare = (by, object, subject) => by.ok("DELETE", `/api/access/${object}/grants/${subject}`);

export const codeOf = async (answer) => (await answer).body.error_code ?? (await answer).status;
