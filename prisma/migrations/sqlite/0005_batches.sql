-- AlterTable
ALTER TABLE "Job" ADD COLUMN "batchId" TEXT;

-- CreateIndex
CREATE INDEX "Job_batchId_idx" ON "Job"("batchId");
