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

-- RedefineTables
PRAGMA defer_foreign_keys=ON;
PRAGMA foreign_keys=OFF;
CREATE TABLE "new_ApiKey" (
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
INSERT INTO "new_ApiKey" ("allowedIps", "allowedOrigins", "allowedPrinterIds", "createdAt", "dailyLabelQuota", "enabled", "expiresAt", "expiryWarnedAt", "id", "kind", "lastUsedAt", "lastUsedIp", "lastUserAgent", "metadata", "name", "notes", "organizationId", "prefix", "rateLimitPerMinute", "requestLimit", "requestWindow", "retiredAt", "revokedAt", "rotations", "scopes", "useCount") SELECT "allowedIps", "allowedOrigins", "allowedPrinterIds", "createdAt", "dailyLabelQuota", "enabled", "expiresAt", "expiryWarnedAt", "id", "kind", "lastUsedAt", "lastUsedIp", "lastUserAgent", "metadata", "name", "notes", "organizationId", "prefix", "rateLimitPerMinute", "requestLimit", "requestWindow", "retiredAt", "revokedAt", "rotations", "scopes", "useCount" FROM "ApiKey";
DROP TABLE "ApiKey";
ALTER TABLE "new_ApiKey" RENAME TO "ApiKey";
CREATE INDEX "ApiKey_organizationId_createdAt_idx" ON "ApiKey"("organizationId", "createdAt");
CREATE TABLE "new_Job" (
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
    "cancelRequested" BOOLEAN NOT NULL DEFAULT false,
    "errorCode" TEXT,
    "errorMessage" TEXT,
    "apiKeyId" TEXT,
    "userId" TEXT,
    "sentBy" TEXT NOT NULL DEFAULT '',
    "sourceIp" TEXT NOT NULL,
    "retryOf" TEXT,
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
INSERT INTO "new_Job" ("apiKeyId", "cancelRequested", "createdAt", "errorCode", "errorMessage", "expectedMedia", "finishedAt", "id", "idempotencyKey", "labelCount", "labelsConfirmed", "labelsPrinted", "media", "model", "options", "organizationId", "printerId", "priority", "requestDigest", "retryOf", "sourceIp", "startedAt", "state", "templateKey", "title", "updatedAt", "userId") SELECT "apiKeyId", "cancelRequested", "createdAt", "errorCode", "errorMessage", "expectedMedia", "finishedAt", "id", "idempotencyKey", "labelCount", "labelsConfirmed", "labelsPrinted", "media", "model", "options", "organizationId", "printerId", "priority", "requestDigest", "retryOf", "sourceIp", "startedAt", "state", "templateKey", "title", "updatedAt", "userId" FROM "Job";
DROP TABLE "Job";
ALTER TABLE "new_Job" RENAME TO "Job";
CREATE UNIQUE INDEX "Job_idempotencyKey_key" ON "Job"("idempotencyKey");
CREATE INDEX "Job_organizationId_id_idx" ON "Job"("organizationId", "id");
CREATE INDEX "Job_organizationId_state_id_idx" ON "Job"("organizationId", "state", "id");
CREATE INDEX "Job_printerId_id_idx" ON "Job"("printerId", "id");
CREATE INDEX "Job_printerId_state_id_idx" ON "Job"("printerId", "state", "id");
CREATE INDEX "Job_apiKeyId_id_idx" ON "Job"("apiKeyId", "id");
CREATE INDEX "Job_userId_id_idx" ON "Job"("userId", "id");
CREATE TABLE "new_Session" (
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
INSERT INTO "new_Session" ("createdAt", "expiresAt", "id", "secretId", "sourceIp", "tokenHash", "userAgent") SELECT "createdAt", "expiresAt", "id", "secretId", "sourceIp", "tokenHash", "userAgent" FROM "Session";
DROP TABLE "Session";
ALTER TABLE "new_Session" RENAME TO "Session";
CREATE UNIQUE INDEX "Session_tokenHash_key" ON "Session"("tokenHash");
CREATE INDEX "Session_secretId_idx" ON "Session"("secretId");
CREATE INDEX "Session_userId_idx" ON "Session"("userId");
PRAGMA foreign_keys=ON;
PRAGMA defer_foreign_keys=OFF;

-- CreateIndex
CREATE UNIQUE INDEX "User_method_subject_key" ON "User"("method", "subject");

-- CreateIndex
CREATE UNIQUE INDEX "Group_organizationId_name_key" ON "Group"("organizationId", "name");

-- CreateIndex
CREATE UNIQUE INDEX "Invitation_tokenHash_key" ON "Invitation"("tokenHash");

-- CreateIndex
CREATE INDEX "MappedGrant_object_idx" ON "MappedGrant"("object");
