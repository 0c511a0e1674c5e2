import { apiKey } from "@better-auth/api-key";
import { betterAuth } from "better-auth";
import { getMigrations } from "better-auth/db/migration";
import Database from "better-sqlite3";

let auth;

/** Sets the database up, and answers with a key whose limit is counted and too high to be reached. */
export async function POST() {
  const database = new Database("auth.db");
  database.pragma("journal_mode = WAL");
  const options = {
    database,
    baseURL: "http://127.0.0.1",
    secret: crypto.randomUUID(),
    telemetry: { enabled: false },
    emailAndPassword: { enabled: true },
    plugins: [apiKey({ rateLimit: { enabled: true, timeWindow: 60_000, maxRequests: 1_000_000 } })],
  };
  await (await getMigrations(options)).runMigrations();
  auth = betterAuth(options);
  const { user } = await auth.api.signUpEmail({
    body: { name: "bench", email: "bench@example.com", password: crypto.randomUUID() },
  });
  return Response.json(await auth.api.createApiKey({ body: { userId: user.id } }));
}

export async function GET(request) {
  const { valid, key } = await auth.api.verifyApiKey({ body: { key: request.headers.get("x-api-key") } });
  return Response.json({ id: key?.id }, { status: valid ? 200 : 401 });
}
