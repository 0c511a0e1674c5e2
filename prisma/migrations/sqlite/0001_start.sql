-- CreateTable
CREATE TABLE "Organization" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL,
    "settings" JSONB NOT NULL,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP
);

-- CreateTable
CREATE TABLE "Printer" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "organizationId" TEXT NOT NULL,
    "slug" TEXT,
    "name" TEXT NOT NULL,
    "model" TEXT,
    "media" TEXT,
    "connection" JSONB NOT NULL,
    "revision" INTEGER NOT NULL DEFAULT 1,
    "paused" BOOLEAN NOT NULL DEFAULT false,
    "isDefault" BOOLEAN NOT NULL DEFAULT false,
    "status" JSONB,
    "statusAt" DATETIME,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "removedAt" DATETIME,
    CONSTRAINT "Printer_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Template" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "organizationId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "media" TEXT,
    "definition" JSONB NOT NULL,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" DATETIME NOT NULL,
    CONSTRAINT "Template_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Counter" (
    "organizationId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "next" REAL NOT NULL,

    PRIMARY KEY ("organizationId", "name"),
    CONSTRAINT "Counter_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Font" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "organizationId" TEXT NOT NULL,
    "family" TEXT NOT NULL,
    "bold" BOOLEAN NOT NULL,
    "italic" BOOLEAN NOT NULL,
    "size" INTEGER NOT NULL,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "deletedAt" DATETIME,
    "file" BLOB NOT NULL,
    CONSTRAINT "Font_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "JobFont" (
    "jobId" TEXT NOT NULL,
    "fontId" TEXT NOT NULL,

    PRIMARY KEY ("jobId", "fontId"),
    CONSTRAINT "JobFont_jobId_fkey" FOREIGN KEY ("jobId") REFERENCES "JobContent" ("jobId") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "JobFont_fontId_fkey" FOREIGN KEY ("fontId") REFERENCES "Font" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Job" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "organizationId" TEXT NOT NULL,
    "printerId" TEXT NOT NULL,
    "state" TEXT NOT NULL,
    "priority" INTEGER NOT NULL DEFAULT 0,
    "templateKey" TEXT,
    "title" TEXT,
    "options" JSONB NOT NULL,
    "model" TEXT,
    "media" TEXT,
    "expectedMedia" TEXT,
    "labelCount" INTEGER NOT NULL,
    "labelsPrinted" INTEGER NOT NULL DEFAULT 0,
    "labelsConfirmed" INTEGER NOT NULL DEFAULT 0,
    "run" INTEGER NOT NULL DEFAULT 0,
    "cancelRequested" BOOLEAN NOT NULL DEFAULT false,
    "errorCode" TEXT,
    "errorMessage" TEXT,
    "apiKeyId" TEXT,
    "userId" TEXT,
    "sentBy" TEXT NOT NULL DEFAULT '',
    "sourceIp" TEXT NOT NULL,
    "retryOf" TEXT,
    "batchId" TEXT,
    "idempotencyKey" TEXT,
    "requestDigest" TEXT,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" DATETIME NOT NULL,
    "startedAt" DATETIME,
    "finishedAt" DATETIME,
    CONSTRAINT "Job_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "Job_printerId_fkey" FOREIGN KEY ("printerId") REFERENCES "Printer" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "Job_apiKeyId_fkey" FOREIGN KEY ("apiKeyId") REFERENCES "ApiKey" ("id") ON DELETE SET NULL ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "JobContent" (
    "jobId" TEXT NOT NULL PRIMARY KEY,
    "document" JSONB NOT NULL,
    "file" BLOB,
    CONSTRAINT "JobContent_jobId_fkey" FOREIGN KEY ("jobId") REFERENCES "Job" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "ApiKey" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "organizationId" TEXT NOT NULL,
    "ownerId" TEXT,
    "name" TEXT NOT NULL,
    "notes" TEXT,
    "metadata" JSONB NOT NULL,
    "kind" TEXT NOT NULL DEFAULT 'secret',
    "prefix" TEXT NOT NULL,
    "scopes" JSONB NOT NULL,
    "allowedPrinterIds" JSONB NOT NULL,
    "allowedIps" JSONB NOT NULL,
    "allowedOrigins" JSONB NOT NULL,
    "rateLimitPerMinute" INTEGER NOT NULL,
    "requestLimit" INTEGER,
    "requestWindow" INTEGER,
    "dailyLabelQuota" INTEGER,
    "enabled" BOOLEAN NOT NULL DEFAULT true,
    "expiresAt" DATETIME,
    "expiryWarnedAt" DATETIME,
    "revokedAt" DATETIME,
    "retiredAt" DATETIME,
    "rotations" INTEGER NOT NULL DEFAULT 0,
    "useCount" REAL NOT NULL DEFAULT 0,
    "lastUsedAt" DATETIME,
    "lastUsedIp" TEXT,
    "lastUserAgent" TEXT,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT "ApiKey_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "ApiKey_ownerId_fkey" FOREIGN KEY ("ownerId") REFERENCES "User" ("id") ON DELETE SET NULL ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "KeySecret" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "keyId" TEXT NOT NULL,
    "prefix" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "checksum" TEXT,
    "expiresAt" DATETIME,
    CONSTRAINT "KeySecret_keyId_fkey" FOREIGN KEY ("keyId") REFERENCES "ApiKey" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "KeyUsage" (
    "keyId" TEXT NOT NULL,
    "day" TEXT NOT NULL,
    "requests" INTEGER NOT NULL DEFAULT 0,
    "labels" INTEGER NOT NULL DEFAULT 0,

    PRIMARY KEY ("keyId", "day"),
    CONSTRAINT "KeyUsage_keyId_fkey" FOREIGN KEY ("keyId") REFERENCES "ApiKey" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Role" (
    "organizationId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT,
    "permissions" JSONB NOT NULL,

    PRIMARY KEY ("organizationId", "name"),
    CONSTRAINT "Role_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Session" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "tokenHash" TEXT NOT NULL,
    "secretId" TEXT,
    "userId" TEXT,
    "sourceIp" TEXT NOT NULL,
    "userAgent" TEXT,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expiresAt" DATETIME NOT NULL,
    CONSTRAINT "Session_secretId_fkey" FOREIGN KEY ("secretId") REFERENCES "KeySecret" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Session_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "User" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "method" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "username" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "email" TEXT,
    "passwordHash" TEXT,
    "claimsDigest" TEXT,
    "lastSignInAt" DATETIME,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP
);

-- CreateTable
CREATE TABLE "Group" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "organizationId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    CONSTRAINT "Group_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Integration" (
    "organizationId" TEXT NOT NULL,
    "app" TEXT NOT NULL,
    "url" TEXT NOT NULL,
    "publicUrl" TEXT,
    "token" TEXT,
    "timeoutSeconds" REAL NOT NULL,

    PRIMARY KEY ("organizationId", "app")
);

-- CreateTable
CREATE TABLE "Invitation" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "organizationId" TEXT NOT NULL,
    "tokenHash" TEXT NOT NULL,
    "role" TEXT NOT NULL,
    "groupIds" JSONB NOT NULL,
    "note" TEXT,
    "invitedBy" TEXT,
    "expiresAt" DATETIME NOT NULL,
    CONSTRAINT "Invitation_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "MappedGrant" (
    "user" TEXT NOT NULL,
    "relation" TEXT NOT NULL,
    "object" TEXT NOT NULL,
    "organizationId" TEXT NOT NULL,

    PRIMARY KEY ("user", "relation", "object")
);

-- CreateTable
CREATE TABLE "AuditEvent" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "organizationId" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "actorName" TEXT NOT NULL,
    "apiKeyId" TEXT,
    "userId" TEXT,
    "sourceIp" TEXT,
    "targetId" TEXT,
    "targetName" TEXT,
    "detail" JSONB NOT NULL,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP
);

-- CreateTable
CREATE TABLE "Webhook" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "organizationId" TEXT NOT NULL,
    "url" TEXT NOT NULL,
    "description" TEXT,
    "events" JSONB NOT NULL,
    "secret" TEXT NOT NULL,
    "enabled" BOOLEAN NOT NULL DEFAULT true,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT "Webhook_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "WebhookDelivery" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "webhookId" TEXT NOT NULL,
    "event" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "state" TEXT NOT NULL DEFAULT 'pending',
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "nextAttemptAt" DATETIME,
    "lastAttemptAt" DATETIME,
    "lastStatus" INTEGER,
    "lastError" TEXT,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT "WebhookDelivery_webhookId_fkey" FOREIGN KEY ("webhookId") REFERENCES "Webhook" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "FgaStore" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP
);

-- CreateTable
CREATE TABLE "FgaModel" (
    "position" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "id" TEXT NOT NULL,
    "storeId" TEXT NOT NULL,
    "definition" JSONB NOT NULL,
    "sourceHash" TEXT,
    CONSTRAINT "FgaModel_storeId_fkey" FOREIGN KEY ("storeId") REFERENCES "FgaStore" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "FgaTuple" (
    "position" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "storeId" TEXT NOT NULL,
    "object" TEXT NOT NULL,
    "objectType" TEXT NOT NULL,
    "relation" TEXT NOT NULL,
    "user" TEXT NOT NULL,
    "userKind" TEXT NOT NULL,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT "FgaTuple_storeId_fkey" FOREIGN KEY ("storeId") REFERENCES "FgaStore" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "FgaChange" (
    "position" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "storeId" TEXT NOT NULL,
    "object" TEXT NOT NULL,
    "objectType" TEXT NOT NULL,
    "relation" TEXT NOT NULL,
    "user" TEXT NOT NULL,
    "written" BOOLEAN NOT NULL,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT "FgaChange_storeId_fkey" FOREIGN KEY ("storeId") REFERENCES "FgaStore" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "FgaCopy" (
    "target" TEXT NOT NULL PRIMARY KEY,
    "copiedAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP
);

-- CreateTable
CREATE TABLE "PrinterUsage" (
    "printerId" TEXT NOT NULL,
    "day" TEXT NOT NULL,
    "media" TEXT NOT NULL,
    "labels" INTEGER NOT NULL,
    "millimetres" REAL NOT NULL,

    PRIMARY KEY ("printerId", "day", "media")
);

-- CreateTable
CREATE TABLE "Secret" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "value" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Handover" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "value" JSONB NOT NULL,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP
);

-- CreateIndex
CREATE UNIQUE INDEX "Printer_organizationId_slug_key" ON "Printer"("organizationId", "slug");

-- CreateIndex
CREATE UNIQUE INDEX "Template_organizationId_key_key" ON "Template"("organizationId", "key");

-- CreateIndex
CREATE INDEX "Font_organizationId_id_idx" ON "Font"("organizationId", "id");

-- CreateIndex
CREATE INDEX "JobFont_fontId_idx" ON "JobFont"("fontId");

-- CreateIndex
CREATE UNIQUE INDEX "Job_idempotencyKey_key" ON "Job"("idempotencyKey");

-- CreateIndex
CREATE INDEX "Job_organizationId_id_idx" ON "Job"("organizationId", "id");

-- CreateIndex
CREATE INDEX "Job_organizationId_state_id_idx" ON "Job"("organizationId", "state", "id");

-- CreateIndex
CREATE INDEX "Job_printerId_id_idx" ON "Job"("printerId", "id");

-- CreateIndex
CREATE INDEX "Job_printerId_state_id_idx" ON "Job"("printerId", "state", "id");

-- CreateIndex
CREATE INDEX "Job_apiKeyId_id_idx" ON "Job"("apiKeyId", "id");

-- CreateIndex
CREATE INDEX "Job_userId_id_idx" ON "Job"("userId", "id");

-- CreateIndex
CREATE INDEX "Job_batchId_idx" ON "Job"("batchId");

-- CreateIndex
CREATE INDEX "ApiKey_organizationId_createdAt_idx" ON "ApiKey"("organizationId", "createdAt");

-- CreateIndex
CREATE INDEX "KeySecret_prefix_idx" ON "KeySecret"("prefix");

-- CreateIndex
CREATE INDEX "KeySecret_keyId_idx" ON "KeySecret"("keyId");

-- CreateIndex
CREATE UNIQUE INDEX "Session_tokenHash_key" ON "Session"("tokenHash");

-- CreateIndex
CREATE INDEX "Session_secretId_idx" ON "Session"("secretId");

-- CreateIndex
CREATE INDEX "Session_userId_idx" ON "Session"("userId");

-- CreateIndex
CREATE UNIQUE INDEX "User_method_subject_key" ON "User"("method", "subject");

-- CreateIndex
CREATE UNIQUE INDEX "Group_organizationId_name_key" ON "Group"("organizationId", "name");

-- CreateIndex
CREATE UNIQUE INDEX "Invitation_tokenHash_key" ON "Invitation"("tokenHash");

-- CreateIndex
CREATE INDEX "MappedGrant_object_idx" ON "MappedGrant"("object");

-- CreateIndex
CREATE INDEX "AuditEvent_organizationId_id_idx" ON "AuditEvent"("organizationId", "id");

-- CreateIndex
CREATE INDEX "AuditEvent_targetId_id_idx" ON "AuditEvent"("targetId", "id");

-- CreateIndex
CREATE INDEX "Webhook_organizationId_idx" ON "Webhook"("organizationId");

-- CreateIndex
CREATE INDEX "WebhookDelivery_webhookId_id_idx" ON "WebhookDelivery"("webhookId", "id");

-- CreateIndex
CREATE INDEX "WebhookDelivery_state_nextAttemptAt_idx" ON "WebhookDelivery"("state", "nextAttemptAt");

-- CreateIndex
CREATE UNIQUE INDEX "FgaModel_id_key" ON "FgaModel"("id");

-- CreateIndex
CREATE INDEX "FgaModel_storeId_position_idx" ON "FgaModel"("storeId", "position");

-- CreateIndex
CREATE INDEX "FgaTuple_storeId_user_objectType_relation_object_idx" ON "FgaTuple"("storeId", "user", "objectType", "relation", "object");

-- CreateIndex
CREATE INDEX "FgaTuple_storeId_position_idx" ON "FgaTuple"("storeId", "position");

-- CreateIndex
CREATE UNIQUE INDEX "FgaTuple_storeId_object_relation_userKind_user_key" ON "FgaTuple"("storeId", "object", "relation", "userKind", "user");

-- CreateIndex
CREATE INDEX "FgaChange_storeId_position_idx" ON "FgaChange"("storeId", "position");
