-- AlterTable
ALTER TABLE "ApiKey" ADD COLUMN     "allowedStoreIds" JSONB,
ADD COLUMN     "makerKeyId" TEXT,
ADD COLUMN     "makerName" TEXT,
ADD COLUMN     "makerUserId" TEXT;

-- AlterTable
ALTER TABLE "Invitation" ADD COLUMN     "makerKeyId" TEXT,
ADD COLUMN     "makerName" TEXT,
ADD COLUMN     "makerUserId" TEXT;

-- CreateTable
CREATE TABLE "OwnPermission" (
    "organizationId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT NOT NULL,

    CONSTRAINT "OwnPermission_pkey" PRIMARY KEY ("organizationId","name")
);

-- CreateTable
CREATE TABLE "MemberTerms" (
    "organizationId" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "blocked" BOOLEAN NOT NULL DEFAULT false,
    "dailyLabelQuota" INTEGER,

    CONSTRAINT "MemberTerms_pkey" PRIMARY KEY ("userId","organizationId")
);

-- CreateTable
CREATE TABLE "MemberUsage" (
    "organizationId" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "day" TEXT NOT NULL,
    "labels" INTEGER NOT NULL,

    CONSTRAINT "MemberUsage_pkey" PRIMARY KEY ("userId","organizationId","day")
);

-- The audit knows who made the keys and invitations that are there already.
UPDATE "ApiKey" SET ("makerName", "makerUserId", "makerKeyId") = (
    SELECT "actorName", "userId", "apiKeyId" FROM "AuditEvent"
    WHERE "targetId" = "ApiKey"."id" AND "action" = 'api_key.created' LIMIT 1
);
UPDATE "Invitation" SET ("makerName", "makerUserId", "makerKeyId") = (
    SELECT "actorName", "userId", "apiKeyId" FROM "AuditEvent"
    WHERE "targetId" = "Invitation"."id" AND "action" = 'invitation.created' LIMIT 1
);
