-- CreateEnum
CREATE TYPE "JobState" AS ENUM ('queued', 'paused', 'printing', 'done', 'failed', 'cancelled', 'interrupted');

-- CreateEnum
CREATE TYPE "KeyKind" AS ENUM ('secret', 'test', 'publishable');

-- CreateEnum
CREATE TYPE "SignInMethod" AS ENUM ('password', 'oidc', 'proxy');

-- CreateEnum
CREATE TYPE "DeliveryState" AS ENUM ('pending', 'delivered', 'failed');

-- CreateTable
CREATE TABLE "Organization" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "settings" JSONB NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Organization_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Printer" (
    "id" TEXT NOT NULL,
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
    "statusAt" TIMESTAMP(3),
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "removedAt" TIMESTAMP(3),

    CONSTRAINT "Printer_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Template" (
    "id" TEXT NOT NULL,
    "organizationId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "media" TEXT,
    "definition" JSONB NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Template_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Counter" (
    "organizationId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "next" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "Counter_pkey" PRIMARY KEY ("organizationId","name")
);

-- CreateTable
CREATE TABLE "Font" (
    "id" TEXT NOT NULL,
    "organizationId" TEXT NOT NULL,
    "family" TEXT NOT NULL,
    "bold" BOOLEAN NOT NULL,
    "italic" BOOLEAN NOT NULL,
    "size" INTEGER NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "deletedAt" TIMESTAMP(3),
    "file" BYTEA NOT NULL,

    CONSTRAINT "Font_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "JobFont" (
    "jobId" TEXT NOT NULL,
    "fontId" TEXT NOT NULL,

    CONSTRAINT "JobFont_pkey" PRIMARY KEY ("jobId","fontId")
);

-- CreateTable
CREATE TABLE "Job" (
    "id" TEXT NOT NULL,
    "organizationId" TEXT NOT NULL,
    "printerId" TEXT NOT NULL,
    "state" "JobState" NOT NULL,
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
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" TIMESTAMP(3) NOT NULL,
    "startedAt" TIMESTAMP(3),
    "finishedAt" TIMESTAMP(3),

    CONSTRAINT "Job_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "JobContent" (
    "jobId" TEXT NOT NULL,
    "document" JSONB NOT NULL,
    "file" BYTEA,

    CONSTRAINT "JobContent_pkey" PRIMARY KEY ("jobId")
);

-- CreateTable
CREATE TABLE "ApiKey" (
    "id" TEXT NOT NULL,
    "organizationId" TEXT NOT NULL,
    "ownerId" TEXT,
    "name" TEXT NOT NULL,
    "notes" TEXT,
    "metadata" JSONB NOT NULL,
    "kind" "KeyKind" NOT NULL DEFAULT 'secret',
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
    "expiresAt" TIMESTAMP(3),
    "expiryWarnedAt" TIMESTAMP(3),
    "revokedAt" TIMESTAMP(3),
    "retiredAt" TIMESTAMP(3),
    "rotations" INTEGER NOT NULL DEFAULT 0,
    "useCount" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "lastUsedAt" TIMESTAMP(3),
    "lastUsedIp" TEXT,
    "lastUserAgent" TEXT,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "ApiKey_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "KeySecret" (
    "id" TEXT NOT NULL,
    "keyId" TEXT NOT NULL,
    "prefix" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "checksum" TEXT,
    "expiresAt" TIMESTAMP(3),

    CONSTRAINT "KeySecret_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "KeyUsage" (
    "keyId" TEXT NOT NULL,
    "day" TEXT NOT NULL,
    "requests" INTEGER NOT NULL DEFAULT 0,
    "labels" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "KeyUsage_pkey" PRIMARY KEY ("keyId","day")
);

-- CreateTable
CREATE TABLE "Role" (
    "organizationId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT,
    "permissions" JSONB NOT NULL,

    CONSTRAINT "Role_pkey" PRIMARY KEY ("organizationId","name")
);

-- CreateTable
CREATE TABLE "Session" (
    "id" TEXT NOT NULL,
    "tokenHash" TEXT NOT NULL,
    "secretId" TEXT,
    "userId" TEXT,
    "sourceIp" TEXT NOT NULL,
    "userAgent" TEXT,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Session_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "User" (
    "id" TEXT NOT NULL,
    "method" "SignInMethod" NOT NULL,
    "subject" TEXT NOT NULL,
    "username" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "email" TEXT,
    "passwordHash" TEXT,
    "claimsDigest" TEXT,
    "lastSignInAt" TIMESTAMP(3),
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "User_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Group" (
    "id" TEXT NOT NULL,
    "organizationId" TEXT NOT NULL,
    "name" TEXT NOT NULL,

    CONSTRAINT "Group_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Integration" (
    "organizationId" TEXT NOT NULL,
    "app" TEXT NOT NULL,
    "url" TEXT NOT NULL,
    "publicUrl" TEXT,
    "token" TEXT,
    "timeoutSeconds" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "Integration_pkey" PRIMARY KEY ("organizationId","app")
);

-- CreateTable
CREATE TABLE "Invitation" (
    "id" TEXT NOT NULL,
    "organizationId" TEXT NOT NULL,
    "tokenHash" TEXT NOT NULL,
    "role" TEXT NOT NULL,
    "groupIds" JSONB NOT NULL,
    "note" TEXT,
    "invitedBy" TEXT,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Invitation_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "MappedGrant" (
    "user" TEXT NOT NULL,
    "relation" TEXT NOT NULL,
    "object" TEXT NOT NULL,
    "organizationId" TEXT NOT NULL,

    CONSTRAINT "MappedGrant_pkey" PRIMARY KEY ("user","relation","object")
);

-- CreateTable
CREATE TABLE "AuditEvent" (
    "id" TEXT NOT NULL,
    "organizationId" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "actorName" TEXT NOT NULL,
    "apiKeyId" TEXT,
    "userId" TEXT,
    "sourceIp" TEXT,
    "targetId" TEXT,
    "targetName" TEXT,
    "detail" JSONB NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "AuditEvent_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Webhook" (
    "id" TEXT NOT NULL,
    "organizationId" TEXT NOT NULL,
    "url" TEXT NOT NULL,
    "description" TEXT,
    "events" JSONB NOT NULL,
    "secret" TEXT NOT NULL,
    "enabled" BOOLEAN NOT NULL DEFAULT true,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Webhook_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "WebhookDelivery" (
    "id" TEXT NOT NULL,
    "webhookId" TEXT NOT NULL,
    "event" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "state" "DeliveryState" NOT NULL DEFAULT 'pending',
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "nextAttemptAt" TIMESTAMP(3),
    "lastAttemptAt" TIMESTAMP(3),
    "lastStatus" INTEGER,
    "lastError" TEXT,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "WebhookDelivery_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "FgaStore" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "FgaStore_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "FgaModel" (
    "position" SERIAL NOT NULL,
    "id" TEXT NOT NULL,
    "storeId" TEXT NOT NULL,
    "definition" JSONB NOT NULL,
    "sourceHash" TEXT,

    CONSTRAINT "FgaModel_pkey" PRIMARY KEY ("position")
);

-- CreateTable
CREATE TABLE "FgaTuple" (
    "position" SERIAL NOT NULL,
    "storeId" TEXT NOT NULL,
    "object" TEXT NOT NULL,
    "objectType" TEXT NOT NULL,
    "relation" TEXT NOT NULL,
    "user" TEXT NOT NULL,
    "userKind" TEXT NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "FgaTuple_pkey" PRIMARY KEY ("position")
);

-- CreateTable
CREATE TABLE "FgaChange" (
    "position" SERIAL NOT NULL,
    "storeId" TEXT NOT NULL,
    "object" TEXT NOT NULL,
    "objectType" TEXT NOT NULL,
    "relation" TEXT NOT NULL,
    "user" TEXT NOT NULL,
    "written" BOOLEAN NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "FgaChange_pkey" PRIMARY KEY ("position")
);

-- CreateTable
CREATE TABLE "FgaCopy" (
    "target" TEXT NOT NULL,
    "copiedAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "FgaCopy_pkey" PRIMARY KEY ("target")
);

-- CreateTable
CREATE TABLE "PrinterUsage" (
    "printerId" TEXT NOT NULL,
    "day" TEXT NOT NULL,
    "media" TEXT NOT NULL,
    "labels" INTEGER NOT NULL,
    "millimetres" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "PrinterUsage_pkey" PRIMARY KEY ("printerId","day","media")
);

-- CreateTable
CREATE TABLE "Secret" (
    "id" TEXT NOT NULL,
    "value" TEXT NOT NULL,

    CONSTRAINT "Secret_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Handover" (
    "id" TEXT NOT NULL,
    "value" JSONB NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Handover_pkey" PRIMARY KEY ("id")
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

-- AddForeignKey
ALTER TABLE "Printer" ADD CONSTRAINT "Printer_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Template" ADD CONSTRAINT "Template_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Counter" ADD CONSTRAINT "Counter_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Font" ADD CONSTRAINT "Font_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "JobFont" ADD CONSTRAINT "JobFont_jobId_fkey" FOREIGN KEY ("jobId") REFERENCES "JobContent"("jobId") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "JobFont" ADD CONSTRAINT "JobFont_fontId_fkey" FOREIGN KEY ("fontId") REFERENCES "Font"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Job" ADD CONSTRAINT "Job_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Job" ADD CONSTRAINT "Job_printerId_fkey" FOREIGN KEY ("printerId") REFERENCES "Printer"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Job" ADD CONSTRAINT "Job_apiKeyId_fkey" FOREIGN KEY ("apiKeyId") REFERENCES "ApiKey"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "JobContent" ADD CONSTRAINT "JobContent_jobId_fkey" FOREIGN KEY ("jobId") REFERENCES "Job"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ApiKey" ADD CONSTRAINT "ApiKey_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ApiKey" ADD CONSTRAINT "ApiKey_ownerId_fkey" FOREIGN KEY ("ownerId") REFERENCES "User"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "KeySecret" ADD CONSTRAINT "KeySecret_keyId_fkey" FOREIGN KEY ("keyId") REFERENCES "ApiKey"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "KeyUsage" ADD CONSTRAINT "KeyUsage_keyId_fkey" FOREIGN KEY ("keyId") REFERENCES "ApiKey"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Role" ADD CONSTRAINT "Role_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Session" ADD CONSTRAINT "Session_secretId_fkey" FOREIGN KEY ("secretId") REFERENCES "KeySecret"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Session" ADD CONSTRAINT "Session_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Group" ADD CONSTRAINT "Group_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Invitation" ADD CONSTRAINT "Invitation_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Webhook" ADD CONSTRAINT "Webhook_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "WebhookDelivery" ADD CONSTRAINT "WebhookDelivery_webhookId_fkey" FOREIGN KEY ("webhookId") REFERENCES "Webhook"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "FgaModel" ADD CONSTRAINT "FgaModel_storeId_fkey" FOREIGN KEY ("storeId") REFERENCES "FgaStore"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "FgaTuple" ADD CONSTRAINT "FgaTuple_storeId_fkey" FOREIGN KEY ("storeId") REFERENCES "FgaStore"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "FgaChange" ADD CONSTRAINT "FgaChange_storeId_fkey" FOREIGN KEY ("storeId") REFERENCES "FgaStore"("id") ON DELETE CASCADE ON UPDATE CASCADE;
