import "server-only";
import { assistantRouter } from "./assistant/router";
import { labelPrinterHubRouter } from "./compat/hub-router";
import { accessRouter } from "./routers/access";
import { accountRouter } from "./routers/account";
import { auditRouter } from "./routers/audit";
import { authRouter } from "./routers/auth";
import { batchesRouter } from "./routers/batches";
import { doorsRouter } from "./routers/doors";
import { fontsRouter } from "./routers/fonts";
import { gatewayRouter } from "./routers/gateway";
import { healthRouter } from "./routers/health";
import { integrationsRouter } from "./routers/integrations";
import { jobsRouter } from "./routers/jobs";
import { keysRouter } from "./routers/keys";
import { labelsRouter } from "./routers/labels";
import { organizationsRouter } from "./routers/organizations";
import { groupsRouter, membersRouter } from "./routers/people";
import { personalKeysRouter } from "./routers/personal-keys";
import { printersRouter } from "./routers/printers";
import { reviewRouter } from "./routers/review";
import { rolesRouter } from "./routers/roles";
import { settingsRouter } from "./routers/settings";
import { templatesRouter } from "./routers/templates";
import { webhooksRouter } from "./routers/webhooks";
import { createCallerFactory, router } from "./trpc";

export const appRouter = router({
  labels: labelsRouter,
  jobs: jobsRouter,
  batches: batchesRouter,
  printers: printersRouter,
  doors: doorsRouter,
  templates: templatesRouter,
  fonts: fontsRouter,
  auth: authRouter,
  gateway: gatewayRouter,
  account: accountRouter,
  members: membersRouter,
  groups: groupsRouter,
  access: accessRouter,
  review: reviewRouter,
  organizations: organizationsRouter,
  keys: keysRouter,
  personalKeys: personalKeysRouter,
  roles: rolesRouter,
  audit: auditRouter,
  webhooks: webhooksRouter,
  settings: settingsRouter,
  integrations: integrationsRouter,
  assistant: assistantRouter,
  health: healthRouter,
  labelPrinterHub: labelPrinterHubRouter,
});

export type AppRouter = typeof appRouter;

/** Calls procedures as the caller of a request, for handlers that speak another wire format. */
export const procedures = createCallerFactory(appRouter);
