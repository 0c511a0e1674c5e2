-- AlterTable
ALTER TABLE "Invitation" ADD COLUMN     "printerIds" JSONB;

-- AlterTable
ALTER TABLE "Job" ADD COLUMN     "documentType" TEXT,
ADD COLUMN     "secret" BOOLEAN;

-- AlterTable
ALTER TABLE "Organization" ADD COLUMN     "unreadBefore" TEXT;

-- CreateTable
CREATE TABLE "JobText" (
    "jobId" TEXT NOT NULL,
    "organizationId" TEXT NOT NULL,
    "folded" TEXT NOT NULL,

    CONSTRAINT "JobText_pkey" PRIMARY KEY ("jobId")
);

-- CreateIndex
CREATE INDEX "JobText_organizationId_jobId_idx" ON "JobText"("organizationId", "jobId");

-- AddForeignKey
ALTER TABLE "JobText" ADD CONSTRAINT "JobText_jobId_fkey" FOREIGN KEY ("jobId") REFERENCES "Job"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- Every id sorts before "g". The hub reads these jobs once it is serving.
UPDATE "Organization" SET "unreadBefore" = 'g';
