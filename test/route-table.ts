import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import sharp from "sharp";
import { onTestFinished } from "vitest";
import { dependencyFile } from "@/package/files";
import { dymoLabel, dymoText } from "./designs";
import { cookiesOf, PASSWORD } from "./people";
import { onPostgres } from "./postgres";

const LABEL = { printer: "$printer", template_id: "text", data: { text: "Basil" } };
const ITEM = { template_id: "text", data: { text: "Basil" } };
const TEXT = { printer: "$printer", text: "Basil" };
const DEFINITION = { schema_version: 1, layout: "flow", lines: [{ text: "{{text}}" }] };
const STORE = "/api/fga/stores/{store_id}";
const TUPLE = { user: "user:a", relation: "viewer", object: "doc:1" };
const OBJECTS = { store_id: "$store", user: "user:a", relation: "viewer", type: "doc" };
const MODEL = {
  schema_version: "1.1",
  type_definitions: [
    { type: "user" },
    {
      type: "doc",
      relations: { viewer: { this: {} } },
      metadata: { relations: { viewer: { directly_related_user_types: [{ type: "user" }] } } },
    },
  ],
};

/**
 * Who may call what. It is written out apart from the routers, so that a mistake in one does not repeat here.
 *
 * A line has the REST route, the procedure (either may be null), the lowest scope, the permissions, the status of a
 * success, a sample input, and whom else it is limited to. In a sample, "$printer" stands for a thing that `sampleThings` makes, and `$body` is
 * a body that is not JSON.
 */
// prettier-ignore
const LINES = [
  ["GET /healthz", null, "open", "", 200],
  ["GET /share/worker.js", null, "open", "", 200],
  ["POST /share/in", null, "open", "", 303],
  ["GET /openapi.json", null, "open", "", 200],
  ["GET /.well-known/jwks.json", "auth.publicKeys", "open", "", 200],
  ["POST /api/session", "auth.signIn", "open", "", 204, { key: "$plaintext" }],
  ["DELETE /api/session", "auth.signOut", "open", "", 204],
  ["POST /auth/login", "auth.logIn", "open", "", 200, { username: "$username", password: PASSWORD }],
  ["GET /api/session/options", "auth.signInOptions", "open", "", 200],
  ["POST /api/oidc/start", "auth.startOidc", "open", "", "not_found", {}],
  ["GET /api/oidc/callback", null, "open", "", 303],
  ["POST /api/invitations/inspect", "account.invitation", "open", "", 200, { token: "$token" }],
  ["POST /api/invitations/accept", "account.join", "open", "", 204, { token: "$token", username: "$slug", password: PASSWORD }],

  ["GET /api/account", "account.read", "read", "", 200, undefined, "people"],
  ["PATCH /api/account", "account.rename", "read", "", 204, { name: "Renamed" }, "people"],
  ["PUT /api/account/password", "account.changePassword", "read", "", 204, { current_password: PASSWORD, new_password: PASSWORD }, "people"],
  ["PUT /api/account/organization", "account.switchOrganization", "read", "", 204, { organization_id: "default" }, "people"],
  ["GET /api/account/sessions", "account.sessions", "read", "", 200, undefined, "people"],
  ["DELETE /api/account/sessions/{id}", "account.endSession", "read", "", "not_found", { id: "$othersSession" }, "people"],
  ["GET /api/v1/api-keys", "personalKeys.list", "read", "", 200, undefined, "people"],
  ["POST /api/v1/api-keys", "personalKeys.create", "read", "", 201, { name: "Mine" }, "people"],
  ["POST /api/v1/api-keys/{id}/rotate", "personalKeys.rotate", "read", "", "not_found", { id: "$key" }, "people"],
  ["DELETE /api/v1/api-keys/{id}", "personalKeys.revoke", "read", "", "not_found", { id: "$key" }, "people"],

  ["GET /api/admin/members", "members.list", "admin", "members:read", 200, {}],
  ["GET /api/admin/members/{id}/access", "access.what", "admin", "members:read", 200, { id: "$member" }],
  ["GET /api/admin/members/{id}/made", "members.made", "admin", "members:read", 200, { id: "$member" }],
  ["PATCH /api/admin/members/{id}", "members.setRole", "admin", "members:write", 204, { id: "$member", role: "viewer" }],
  ["DELETE /api/admin/members/{id}", "members.remove", "admin", "members:write", 204, { id: "$spareMember" }],
  ["GET /api/admin/invitations", "members.invitations", "admin", "members:read", 200, {}],
  ["POST /api/admin/invitations", "members.invite", "admin", "members:write", 201, {}, "full admins"],
  ["DELETE /api/admin/invitations/{id}", "members.withdraw", "admin", "members:write", 204, { id: "$invitation" }],
  ["GET /api/admin/groups", "groups.list", "admin", "members:read", 200, {}],
  ["POST /api/admin/groups", "groups.create", "admin", "members:write", 201, { name: "$slug" }],
  ["PATCH /api/admin/groups/{id}", "groups.rename", "admin", "members:write", 204, { id: "$group", name: "$slug" }],
  ["PUT /api/admin/groups/{id}/members/{user_id}", "groups.addMember", "admin", "members:write", 204, { id: "$group", user_id: "$member" }],
  ["DELETE /api/admin/groups/{id}/members/{user_id}", "groups.removeMember", "admin", "members:write", 204, { id: "$group", user_id: "$member" }],
  ["DELETE /api/admin/groups/{id}", "groups.delete", "admin", "members:write", 204, { id: "$group" }],

  ["GET /api/admin/grants/export", null, "admin", "grants:read", 200],
  ["GET /api/admin/grants/leftovers", "review.leftovers", "admin", "grants:read", 200, {}],
  ["POST /api/admin/grants/leftovers/remove", "review.remove", "admin", "grants:write", 200, { ids: "$leftovers" }],
  ["GET /api/access/tools", "access.tools", "admin", "grants:read", 200],
  ["GET /api/access/subjects", "access.sharees", "admin", "grants:read", 200],
  ["GET /api/access/{type}/{id}/grants", "access.grants", "admin", "grants:read", 200, { type: "printer", id: "$printer" }],
  ["GET /api/access/{type}/{id}/people", "access.who", "admin", "grants:read", 200, { type: "template", id: "$template" }],
  ["GET /api/access/{type}/{id}/people/{user_id}", "access.why", "admin", "grants:read", 200, { type: "printer", id: "$printer", user_id: "$member" }],
  ["PUT /api/access/{type}/{id}/grants/{subject}", "access.share", "admin", "grants:write", 204, { type: "printer", id: "$printer", subject: "members", relation: "viewer" }],
  ["DELETE /api/access/{type}/{id}/grants/{subject}", "access.unshare", "admin", "grants:write", 204, { type: "printer", id: "$printer", subject: "members" }],

  ["POST /api/admin/backup", null, "admin", "settings:write", onPostgres ? "invalid_state" : 200, undefined, "hub admins"],
  [null, "settings.backupHindrance", "admin", "settings:write", 200, undefined, "hub admins"],
  ["GET /api/admin/organizations", "organizations.list", "admin", "settings:write", 200, {}, "hub admins"],
  ["POST /api/admin/organizations", "organizations.create", "admin", "settings:write", 201, { id: "$slug", name: "New" }, "hub admins"],
  ["PATCH /api/admin/organizations/{id}", "organizations.rename", "admin", "settings:write", 200, { id: "default", name: "Renamed" }, "hub admins"],
  ["POST /api/admin/organizations/{id}/invitations", "organizations.inviteAdmin", "admin", "settings:write", 201, { id: "default" }, "hub admins"],

  ["GET /readiness", "health.readiness", "read", "hub:read", 200],
  ["GET /metrics", null, "read", "metrics:read", 200],
  ["GET /api/usage", "printers.usage", "read", "jobs:read", 200, {}],
  ["GET /api/time-zone", "settings.timeZone", "read", "", 200],
  ["GET /api/whoami", "auth.whoami", "read", "", 200],
  ["POST /api/v1/api-keys/verify", "auth.verifyKey", "read", "keys:verify", 200, { key: "$plaintext" }],
  ["GET /api/v1/api-keys/authorize", "gateway.authorize", "read", "keys:verify", "missing_credentials", { ip: "192.0.2.1" }],
  ["POST /api/v1/api-keys/validate", "auth.exchangeKey", "read", "", 200],

  ["POST /api/print", "labels.print", "print", "labels:print", 202, LABEL],
  ["POST /api/print/image", null, "print", "labels:print", 202, { printer: "$printer", $body: "$png" }],
  ["POST /api/print/table", null, "print", "labels:print", 202, { printer: "$printer", template_id: "text", $body: "text\nBasil" }],
  ["POST /api/print/{printer}/batch", "batches.print", "print", "labels:print", 202, { printer: "$printer", items: [ITEM] }],
  ["GET /api/batches/{id}", "batches.byId", "read", "jobs:read", 200, { id: "$batch" }],
  ["POST /api/tables/inspect", null, "read", "labels:preview", 200, { template_id: "text", $body: "text\nBasil" }],
  ["POST /api/render/image", null, "read", "labels:preview", 200, { printer: "$printer", $body: "$png" }],
  ["POST /api/render/preview", null, "read", "labels:preview", 200, LABEL],
  [null, "labels.preview", "read", "labels:preview", 200, LABEL],

  ["POST /print", "labelPrinterHub.print", "print", "labels:print", 202, LABEL],
  ["GET /jobs/{id}", "labelPrinterHub.job", "read", "jobs:read", 200, { id: "$job" }],
  ["POST /jobs/{id}/resume", "labelPrinterHub.resumeJob", "print", "jobs:write labels:print", 200, { id: "$pausedJob" }],
  ["POST /printer/resume", "labelPrinterHub.resumePrinter", "print", "printers:control", "validation_error"],
  ["POST /api/webhook/spoolman", "labelPrinterHub.spoolmanWebhook", "print", "labels:print", "integration_not_set_up", { spool_id: "5" }],
  ["POST /api/webhook/grocy", null, "print", "labels:print", 202, { printer: "$printer", product: "Rice", grocycode: "grcy:p:1" }],
  ["GET /api/print/text", null, "print", "labels:print", 200, TEXT, "keys"],
  ["POST /api/print/text", null, "print", "labels:print", 200, TEXT],
  ["GET /api/preview/text", null, "read", "labels:preview", 200, TEXT],
  ["POST /api/preview/text", null, "read", "labels:preview", 200, TEXT],
  ["GET /asset/{id}", null, "open", "", "not_found", { id: "1" }],
  ["GET /loc/{id}", null, "open", "", "not_found", { id: "1" }],
  ["GET /spool/{id}", null, "open", "", "not_found", { id: "1" }],
  ["GET /product/{id}", null, "open", "", "not_found", { id: "1" }],

  ["GET /api/printers/{id}/doors", "doors.read", "read", "printers:read", 200, { id: "$printer" }],
  ["PUT /api/printers/{id}/doors/{door}", "doors.bind", "admin", "printers:write keys:write", "not_found", { id: "$printer", door: "ipp", api_key_id: "none", addresses: ["192.0.2.1"] }],
  ["DELETE /api/printers/{id}/doors/{door}", "doors.unbind", "admin", "printers:write", 204, { id: "$printer", door: "ipp" }],

  ["GET /api/lookup", "integrations.apps", "read", "inventory:read", 200],
  ["GET /api/lookup/{app}/{id}", "integrations.lookUp", "read", "inventory:read", "integration_not_set_up", { app: "spoolman", id: "5" }],
  ["GET /api/admin/integrations", "integrations.list", "admin", "settings:read", 200],
  ["PUT /api/admin/integrations/{app}", "integrations.save", "admin", "settings:write", "validation_error", { app: "grocy", url: "$url" }],
  ["POST /api/admin/integrations/{app}/test", "integrations.test", "admin", "settings:write", "integration_lookup_failed", { app: "spoolman", url: "$url" }],
  ["DELETE /api/admin/integrations/{app}", "integrations.remove", "admin", "settings:write", 204, { app: "grocy" }],

  ["POST /api/assistant", "assistant.ask", "read", "", 200, { message: "Which printers are there?" }],
  [null, "assistant.stream", "read", "", "validation_error", { message: "" }],
  ["POST /api/mcp", null, "read", "", 200, { jsonrpc: "2.0", id: 1, method: "tools/list" }],
  ["GET /api/mcp", null, "read", "", "method_not_allowed"],
  ["DELETE /api/mcp", null, "read", "", "method_not_allowed"],

  ["GET /api/events", null, "read", "jobs:read|printers:read", 200, { printer_id: "$printer" }],
  ["GET /api/jobs", "jobs.list", "read", "jobs:read", 200, { printer_id: "$printer" }],
  ["GET /api/jobs/export", null, "read", "jobs:read", 200, { printer_id: "$printer" }],
  ["GET /api/jobs/{id}", "jobs.byId", "read", "jobs:read", 200, { id: "$job" }],
  ["GET /api/jobs/{id}/content", "jobs.content", "read", "jobs:read", 200, { id: "$job" }],
  ["GET /api/jobs/{id}/image", null, "read", "jobs:read", 200, { id: "$job" }],
  ["PATCH /api/jobs/{id}", "jobs.reprioritise", "print", "jobs:write", 200, { id: "$job", priority: 1 }],
  ["POST /api/jobs/{id}/cancel", "jobs.cancel", "print", "jobs:write", 200, { id: "$job" }],
  ["POST /api/jobs/{id}/resume", "jobs.resume", "print", "jobs:write labels:print", 200, { id: "$pausedJob" }],
  ["POST /api/jobs/{id}/retry", "jobs.retry", "print", "jobs:write labels:print", 201, { id: "$cancelledJob" }],

  ["GET /api/models", "printers.models", "read", "printers:read", 200],
  ["GET /api/printers", "printers.list", "read", "printers:read", 200, {}],
  ["GET /api/printers/{id}", "printers.byId", "read", "printers:read", 200, { id: "$printer" }],
  ["GET /api/printers/{id}/status", "printers.status", "read", "printers:read", 200, { id: "$printer" }],
  ["GET /api/printers/{id}/tape", "printers.tape", "read", "printers:read", 200, { id: "$printer" }],
  ["GET /api/printers/{id}/queue", "printers.queue", "read", "jobs:read", 200, { id: "$printer" }],
  ["GET /api/printers/{id}/virtual/output", "printers.output", "read", "jobs:read", 200, { id: "$printer" }],
  ["POST /api/printers/{id}/pause", "printers.pause", "print", "printers:control", 204, { id: "$printer" }],
  ["POST /api/printers/{id}/resume", "printers.resume", "print", "printers:control", 204, { id: "$sparePrinter" }],
  ["POST /api/printers/{id}/queue/clear", "printers.clearQueue", "print", "printers:control", 204, { id: "$printer" }],
  ["POST /api/printers/{id}/feed", "printers.feed", "print", "labels:print", 202, { id: "$printer" }],
  ["PATCH /api/printers/{id}/virtual", "printers.handleVirtual", "print", "printers:control", 200, { id: "$printer", cover_open: false }],
  ["GET /api/usb-printers", "printers.findUsb", "admin", "printers:write", 200],
  ["GET /api/network-printers", "printers.findOnNetwork", "admin", "printers:write", 200, undefined, "hub admins"],
  ["POST /api/network-printers/try", "printers.try", "admin", "printers:write", 200, { connection: { type: "tcp", host: "127.0.0.1" } }],
  ["POST /api/printers", "printers.add", "admin", "printers:write", 201, { slug: "$slug", name: "New", connection: { type: "virtual" } }],
  ["PATCH /api/printers/{id}", "printers.update", "admin", "printers:write", 200, { id: "$printer", name: "Renamed" }],
  ["DELETE /api/printers/{id}", "printers.remove", "admin", "printers:write", 204, { id: "$sparePrinter" }],

  ["GET /api/templates", "templates.list", "read", "templates:read", 200, {}],
  ["GET /api/templates/{id}", "templates.byId", "read", "templates:read", 200, { id: "$template" }],
  ["POST /api/templates", "templates.create", "admin", "templates:write", 201, { key: "$slug", name: "New", definition: DEFINITION }],
  ["PATCH /api/templates/{id}", "templates.update", "admin", "templates:write", 200, { id: "$template", name: "Renamed" }],
  ["DELETE /api/templates/{id}", "templates.delete", "admin", "templates:write", 204, { id: "$template" }],
  ["POST /api/templates/{id}/duplicate", "templates.duplicate", "admin", "templates:write", 201, { id: "text" }],
  ["GET /api/templates/{id}/export", "templates.export", "read", "templates:read", 200, { id: "$template" }],
  ["POST /api/templates/import", "templates.import", "admin", "templates:write", 201, { format: "label-hub-template", version: 1, key: "$slug", name: "New", definition: DEFINITION }],
  ["GET /api/gallery", "templates.gallery", "read", "templates:read", 200],
  ["GET /api/icons", "templates.icons", "read", "templates:read", 200],
  [null, "templates.fields", "read", "templates:read", 200, { definition: DEFINITION }],
  [null, "templates.sample", "read", "templates:read labels:preview", 200, { id: "$template" }],
  ["POST /api/render/draft", "templates.drawDraft", "admin", "templates:write", 200, { definition: DEFINITION }],
  ["POST /api/print/draft", "templates.printDraft", "admin", "labels:print templates:write", 202, { printer: "$printer", definition: DEFINITION }],
  ["POST /api/templates/import/design", null, "admin", "templates:write", 201, { $body: "$design" }],
  ["GET /api/counters", "templates.counters", "admin", "templates:write", 200],
  ["PUT /api/counters/{name}", "templates.advanceCounter", "admin", "templates:write", 200, { name: "$slug", next: 100 }],
  ["GET /api/fonts", "fonts.list", "read", "templates:read", 200],
  ["POST /api/fonts/upload", null, "admin", "templates:write", 201, { $body: "$ttf" }],
  ["DELETE /api/fonts/{id}", "fonts.delete", "admin", "templates:write", 204, { id: "$font" }],

  ["GET /api/admin/api-keys", "keys.list", "admin", "keys:read", 200, {}],
  ["GET /api/admin/api-keys/statistics", "keys.statistics", "admin", "keys:read", 200],
  ["GET /api/admin/api-keys/{id}", "keys.byId", "admin", "keys:read", 200, { id: "$key" }],
  ["GET /api/admin/api-keys/{id}/permissions", "keys.permissions", "admin", "keys:read", 200, { id: "$key" }],
  ["GET /api/admin/api-keys/{id}/usage", "keys.usage", "admin", "keys:read", 200, { id: "$key" }],
  ["POST /api/admin/api-keys", "keys.create", "admin", "keys:write", 201, { name: "New", scopes: ["keys:write"] }],
  ["PATCH /api/admin/api-keys/{id}", "keys.update", "admin", "keys:write", 200, { id: "$key", name: "Renamed" }],
  ["POST /api/admin/api-keys/{id}/rotate", "keys.rotate", "admin", "keys:write", 200, { id: "$key" }],
  ["DELETE /api/admin/api-keys/{id}", "keys.revoke", "admin", "keys:write", 204, { id: "$key" }],

  ["GET /api/admin/permissions", "roles.permissions", "read", "", 200],
  ["POST /api/admin/permissions", "roles.createPermission", "admin", "roles:write", 201, { name: "$newPermission" }],
  ["DELETE /api/admin/permissions/{name}", "roles.deletePermission", "admin", "roles:write", 204, { name: "$permission" }],
  ["GET /api/admin/roles", "roles.list", "admin", "roles:read", 200],
  ["POST /api/admin/roles", "roles.create", "admin", "roles:write", 201, { name: "$slug", permissions: ["roles:write"] }],
  ["PATCH /api/admin/roles/{name}", "roles.update", "admin", "roles:write", 200, { name: "$role", description: "Changed" }],
  ["DELETE /api/admin/roles/{name}", "roles.delete", "admin", "roles:write", 204, { name: "$role" }],

  ["GET /api/admin/audit", "audit.list", "admin", "audit:read", 200, {}],
  ["GET /api/admin/audit/export", null, "admin", "audit:read", 200],
  ["GET /api/admin/settings", "settings.read", "admin", "settings:read", 200],
  ["PATCH /api/admin/settings", "settings.update", "admin", "settings:write", 200, { key_defaults: { rate_limit_per_minute: 60 } }],

  ["GET /api/admin/webhooks/events", "webhooks.events", "admin", "webhooks:read", 200],
  ["GET /api/admin/webhooks", "webhooks.list", "admin", "webhooks:read", 200, {}],
  ["GET /api/admin/webhooks/{id}/deliveries", "webhooks.deliveries", "admin", "webhooks:read", 200, { id: "$webhook" }],
  ["POST /api/admin/webhooks", "webhooks.create", "admin", "webhooks:write", 201, { url: "$url", enabled: false }],
  ["PATCH /api/admin/webhooks/{id}", "webhooks.update", "admin", "webhooks:write", 200, { id: "$webhook", description: "Changed" }],
  ["POST /api/admin/webhooks/{id}/test", "webhooks.test", "admin", "webhooks:write", 200, { id: "$webhook" }],
  ["DELETE /api/admin/webhooks/{id}", "webhooks.delete", "admin", "webhooks:write", 204, { id: "$webhook" }],

  ["GET /api/fga/stores", null, "admin", "", 200, {}, "hub admins"],
  ["POST /api/fga/stores", null, "admin", "", 201, { name: "trial" }, "hub admins"],
  [`GET ${STORE}`, null, "admin", "", 200, { store_id: "$store" }, "hub admins"],
  [`DELETE ${STORE}`, null, "admin", "", 204, { store_id: "$spareStore" }, "hub admins"],
  [`POST ${STORE}/authorization-models`, null, "admin", "", 201, { store_id: "$store", ...MODEL }, "hub admins"],
  [`GET ${STORE}/authorization-models`, null, "admin", "", 200, { store_id: "$store" }, "hub admins"],
  [`GET ${STORE}/authorization-models/{id}`, null, "admin", "", 200, { store_id: "$store", id: "$model" }, "hub admins"],
  [`POST ${STORE}/write`, null, "admin", "", 200, { store_id: "$store", writes: { tuple_keys: [TUPLE], on_duplicate: "ignore" } }, "hub admins"],
  [`POST ${STORE}/read`, null, "admin", "", 200, { store_id: "$store" }, "hub admins"],
  [`GET ${STORE}/changes`, null, "admin", "", 200, { store_id: "$store" }, "hub admins"],
  [`POST ${STORE}/check`, null, "admin", "", 200, { store_id: "$store", tuple_key: TUPLE }, "hub admins"],
  [`POST ${STORE}/batch-check`, null, "admin", "", 200, { store_id: "$store", checks: [{ tuple_key: TUPLE, correlation_id: "1" }] }, "hub admins"],
  [`POST ${STORE}/expand`, null, "admin", "", 200, { store_id: "$store", tuple_key: TUPLE }, "hub admins"],
  [`POST ${STORE}/list-objects`, null, "admin", "", 200, OBJECTS, "hub admins"],
  [`POST ${STORE}/streamed-list-objects`, null, "admin", "", 200, OBJECTS, "hub admins"],
  [`POST ${STORE}/list-users`, null, "admin", "", 200, { store_id: "$store", object: { type: "doc", id: "1" }, relation: "viewer", user_filters: [{ type: "user" }] }, "hub admins"],
];

/** `needs` lists what is needed all at once. In an entry, `|` separates permissions of which one will do. */
export const ROUTE_TABLE = LINES.map(([route, procedure, scope, needs, status, sample, only]) => ({
  ...{ route, procedure, scope, status, sample, only },
  needs: needs.split(" ").filter(Boolean),
}));

/** Each line once for REST and once for tRPC, as far as it has them. */
export const CALLS = ROUTE_TABLE.flatMap((line) => [
  ...(line.route ? [{ ...line, via: "rest", name: line.route }] : []),
  ...(line.procedure
    ? [
        {
          ...line,
          via: "trpc",
          name: line.procedure,
          status: Number.isInteger(line.status) ? 200 : line.status,
        },
      ]
    : []),
]);

let slugs = 0;

/** Makes what the samples name, with an admin's client, when it is first asked for. */
export function sampleThings(admin) {
  const post = (path, body) => admin.ok("POST", path, body);
  const slug = () => `sample-${++slugs}`;
  const addPrinter = async () =>
    (await post("/api/printers", { slug: slug(), name: "Sample", connection: { type: "virtual" } })).id;
  const addKey = () => post("/api/admin/api-keys", { name: "Sample", scopes: ["keys:write"] });
  const addJob = async (more) => (await post("/api/print", { ...(await fill(LABEL)), ...more })).job_id;
  const addStore = async () => (await post("/api/fga/stores", { name: "sample" })).id;
  const addModel = async (store) =>
    (await post(`/api/fga/stores/${store}/authorization-models`, MODEL)).authorization_model_id;

  const invite = () => post("/api/admin/invitations", {});
  async function asNewMember(path) {
    const body = { token: (await invite()).token, username: slug(), password: PASSWORD };
    const cookie = cookiesOf(await admin.post("/api/invitations/accept", body));
    return admin.only({ cookie }).ok("GET", path);
  }
  const addMember = async () => (await asNewMember("/api/whoami")).user_id;

  /** No sample spoils these. */
  const lasting = {
    async $printer() {
      const id = await addPrinter();
      await post(`/api/printers/${id}/pause`);
      await admin.ok("GET", `/api/printers/${id}/status?refresh=true`);
      return id;
    },
    async $cancelledJob() {
      return (await post(`/api/jobs/${await addJob()}/cancel`)).id;
    },
    async $batch() {
      const { printer } = await fill(LABEL);
      return (await post(`/api/print/${printer}/batch`, { items: [ITEM] })).batch_id;
    },
    async $url() {
      const server = createServer((_, response) => response.end());
      onTestFinished(() => void server.close());
      await once(server.listen(0, "127.0.0.1"), "listening");
      return `http://127.0.0.1:${server.address().port}/`;
    },
    $member: addMember,
    $othersSession: async () => (await asNewMember("/api/account/sessions"))[0].id,
    async $store() {
      const id = await addStore();
      await addModel(id);
      return id;
    },
    $model: async () => addModel((await fill({ id: "$store" })).id),
    $plaintext: async () => (await addKey()).plaintext,
    $png: () =>
      sharp({ create: { width: 200, height: 100, channels: 3, background: "black" } })
        .png()
        .toBuffer(),
  };
  const passing = {
    $slug: slug,
    $username: async () => (await asNewMember("/api/account")).username,
    $newPermission: () => `${slug()}:read`,
    $permission: async () => (await post("/api/admin/permissions", { name: `${slug()}:read` })).name,
    $sparePrinter: addPrinter,
    $spareMember: addMember,
    $token: async () => (await invite()).token,
    $invitation: async () => (await invite()).id,
    $group: async () => (await post("/api/admin/groups", { name: slug() })).id,
    $spareStore: addStore,
    async $leftovers() {
      await admin.ok("DELETE", `/api/printers/${await addPrinter()}`);
      return (await admin.ok("GET", "/api/admin/grants/leftovers")).map(({ id }) => id);
    },
    $job: addJob,
    $pausedJob: () => addJob({ media: "29", on_tape_mismatch: "queue" }),
    $key: async () => (await addKey()).key_id,
    $template: async () =>
      (await post("/api/templates", { key: slug(), name: "Sample", definition: DEFINITION })).id,
    $design: () => dymoLabel(dymoText("Basil")),
    /** A font file that is not uploaded yet. */
    async $ttf() {
      const uploaded = (await admin.ok("GET", "/api/fonts")).filter(({ source }) => source === "user");
      for (const { id } of uploaded) await admin.ok("DELETE", `/api/fonts/${id}`);
      made.delete("$font");
      return readFileSync(dependencyFile("dejavu-fonts-ttf/ttf/DejaVuSans-ExtraLight.ttf"));
    },
    async $font() {
      made.delete("$ttf");
      return (await post("/api/fonts/upload", await passing.$ttf())).id;
    },
    $role: async () => (await post("/api/admin/roles", { name: slug(), permissions: ["roles:write"] })).name,
    $webhook: async () => (await post("/api/admin/webhooks", await fill({ url: "$url", enabled: false }))).id,
  };

  const made = new Map();
  async function fill(sample) {
    if (!sample) return undefined;
    const input = {};
    for (const [field, value] of Object.entries(sample)) {
      const make = typeof value === "string" && value.startsWith("$") && (lasting[value] ?? passing[value]);
      if (make && !made.has(value)) made.set(value, await make());
      input[field] = make ? made.get(value) : value;
    }
    return input;
  }
  /** After a write that succeeded, which may have used them up. */
  const renew = () => Object.keys(passing).forEach((name) => made.delete(name));
  return { fill, renew };
}

function restRequest(route, { $body, ...fields } = {}) {
  const [method, pattern] = route.split(" ");
  const path = pattern.replace(/\{(\w+)\}/g, (_, name) => {
    const value = fields[name];
    delete fields[name];
    return encodeURIComponent(value);
  });
  if (!$body && method !== "GET" && method !== "DELETE") return [method, path, fields];
  return [method, `${path}?${new URLSearchParams(fields)}`, $body];
}

export function sendCall(client, { via, route, procedure }, input) {
  return via === "rest"
    ? client.raw(...restRequest(route, input), { accept: "application/json, text/event-stream" })
    : client.raw("POST", `/api/trpc/${procedure}`, input ?? {});
}

/** Sends one of `CALLS` with its sample. Answers the status of a success, or the error's code. */
export async function attempt(client, call, things) {
  const response = await sendCall(client, call, await things.fill(call.sample));
  if (response.status < 400) {
    await response.body?.cancel();
    if (!call.route?.startsWith("GET")) things.renew();
    return response.status;
  }
  const body = await response.json();
  return body.error_code ?? body.error.data.error_code;
}
