import { onTestFinished } from "vitest";

export const KEYS = "/api/admin/api-keys";

/** An error's code, or the status of a success. */
export const outcome = async (answer) => {
  const { status, body } = await answer;
  return body.error_code ?? status;
};

export const whoami = (client) => outcome(client.get("/api/whoami"));

/** A client with the cookie of a console that signed in with this key. */
export async function signedIn(anonymous, key) {
  const { headers } = await anonymous.post("/api/session", { key });
  return anonymous.with({ cookie: headers.get("set-cookie").split(";")[0] });
}

/** A client with the token that this key is exchanged for. */
export async function withToken(anonymous, key) {
  const { access_token } = await anonymous.with({ "x-api-key": key }).ok("POST", "/api/v1/api-keys/validate");
  return anonymous.with({ authorization: `Bearer ${access_token}` });
}

/** Opens the event stream. `text` grows as events come, and `ended` turns true when the hub closes it. */
export async function listening(client) {
  const response = await client.raw("GET", "/api/events");
  if (!response.ok) throw new Error(`The stream answered ${response.status}`);
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  onTestFinished(() => reader.cancel());
  const heard = { text: "", ended: false };
  void (async () => {
    for (let part; !(part = await reader.read()).done;) heard.text += part.value;
    heard.ended = true;
  })();
  return heard;
}
