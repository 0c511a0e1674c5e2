-- CreateTable
CREATE TABLE "Binding" (
    "printerId" TEXT NOT NULL,
    "door" TEXT NOT NULL,
    "keyId" TEXT NOT NULL,
    "addresses" JSONB NOT NULL,
    "port" INTEGER,

    PRIMARY KEY ("printerId", "door"),
    CONSTRAINT "Binding_printerId_fkey" FOREIGN KEY ("printerId") REFERENCES "Printer" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "Binding_keyId_fkey" FOREIGN KEY ("keyId") REFERENCES "ApiKey" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "IppJob" (
    "number" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "printerId" TEXT NOT NULL,
    "keyId" TEXT NOT NULL,
    "ticket" JSONB NOT NULL,
    "jobId" TEXT,
    "ending" TEXT,
    "message" TEXT,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "endedAt" DATETIME,
    CONSTRAINT "IppJob_jobId_fkey" FOREIGN KEY ("jobId") REFERENCES "Job" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateIndex
CREATE UNIQUE INDEX "Binding_port_key" ON "Binding"("port");

-- CreateIndex
CREATE UNIQUE INDEX "IppJob_jobId_key" ON "IppJob"("jobId");

-- CreateIndex
CREATE INDEX "IppJob_printerId_number_idx" ON "IppJob"("printerId", "number");
