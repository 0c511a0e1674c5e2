-- CreateEnum
CREATE TYPE "NextLabel" AS ENUM ('held', 'leaving');

-- AlterTable
ALTER TABLE "Job" ADD COLUMN     "nextLabel" "NextLabel";

-- AlterTable
ALTER TABLE "Printer" ADD COLUMN     "settings" JSONB;
