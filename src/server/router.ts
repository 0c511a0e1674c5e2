import "server-only";
import { rolesRouter } from "./access/roles-router";
import { accessRouter } from "./access/router";
import { assistantRouter } from "./assistant/router";
import { auditRouter } from "./audit/router";
import { authRouter } from "./auth/router";
import { batchesRouter } from "./batches/router";
import { fontsRouter } from "./fonts/router";
import { labelPrinterHubRouter } from "./compat/hub-router";
import { healthRouter } from "./health/router";
import { integrationsRouter } from "./integrations/router";
import { jobsRouter } from "./jobs/router";
import { personalKeysRouter } from "./keys/personal-router";
import { keysRouter } from "./keys/router";
import { labelsRouter } from "./labels/router";
import { organizationsRouter } from "./organizations/router";
import { settingsRouter } from "./organizations/settings-router";
import { accountRouter } from "./people/account-router";
import { groupsRouter, membersRouter } from "./people/router";
import { printersRouter } from "./printers/router";
import { templatesRouter } from "./templates/router";
import { createCallerFactory, router } from "./trpc";
import { webhooksRouter } from "./webhooks/router";

export const appRouter = router({
  labels: labelsRouter,
  jobs: jobsRouter,
  batches: batchesRouter,
  printers: printersRouter,
  templates: templatesRouter,
  fonts: fontsRouter,
  auth: authRouter,
  account: accountRouter,
  members: membersRouter,
  groups: groupsRouter,
  access: accessRouter,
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
