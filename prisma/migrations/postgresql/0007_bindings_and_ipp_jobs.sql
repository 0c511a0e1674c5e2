-- CreateEnum
CREATE TYPE "Door" AS ENUM ('ipp', 'raw');

-- CreateTable
CREATE TABLE "Binding" (
    "printerId" TEXT NOT NULL,
    "door" "Door" NOT NULL,
    "keyId" TEXT NOT NULL,
    "addresses" JSONB NOT NULL,
    "port" INTEGER,

    CONSTRAINT "Binding_pkey" PRIMARY KEY ("printerId","door")
);

-- CreateTable
CREATE TABLE "IppJob" (
    "number" SERIAL NOT NULL,
    "printerId" TEXT NOT NULL,
    "keyId" TEXT NOT NULL,
    "ticket" JSONB NOT NULL,
    "jobId" TEXT,
    "ending" "JobState",
    "message" TEXT,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "endedAt" TIMESTAMP(3),

    CONSTRAINT "IppJob_pkey" PRIMARY KEY ("number")
);

-- CreateIndex
CREATE UNIQUE INDEX "Binding_port_key" ON "Binding"("port");

-- CreateIndex
CREATE UNIQUE INDEX "IppJob_jobId_key" ON "IppJob"("jobId");

-- CreateIndex
CREATE INDEX "IppJob_printerId_number_idx" ON "IppJob"("printerId", "number");

-- AddForeignKey
ALTER TABLE "Binding" ADD CONSTRAINT "Binding_printerId_fkey" FOREIGN KEY ("printerId") REFERENCES "Printer"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Binding" ADD CONSTRAINT "Binding_keyId_fkey" FOREIGN KEY ("keyId") REFERENCES "ApiKey"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "IppJob" ADD CONSTRAINT "IppJob_jobId_fkey" FOREIGN KEY ("jobId") REFERENCES "Job"("id") ON DELETE CASCADE ON UPDATE CASCADE;
