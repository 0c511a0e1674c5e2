-- AlterTable
ALTER TABLE "Job" ADD COLUMN "nextLabel" TEXT;

-- AlterTable
ALTER TABLE "Printer" ADD COLUMN "settings" JSONB;
