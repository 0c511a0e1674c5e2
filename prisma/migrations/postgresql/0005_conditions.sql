-- AlterTable
ALTER TABLE "FgaChange" ADD COLUMN     "condition" TEXT;

-- AlterTable
ALTER TABLE "FgaCopy" ADD COLUMN     "version" TEXT;

-- AlterTable
ALTER TABLE "FgaTuple" ADD COLUMN     "condition" TEXT;
