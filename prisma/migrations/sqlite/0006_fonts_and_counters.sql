-- CreateTable
CREATE TABLE "Counter" (
    "organizationId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "next" REAL NOT NULL,

    PRIMARY KEY ("organizationId", "name"),
    CONSTRAINT "Counter_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Font" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "organizationId" TEXT NOT NULL,
    "family" TEXT NOT NULL,
    "bold" BOOLEAN NOT NULL,
    "italic" BOOLEAN NOT NULL,
    "size" INTEGER NOT NULL,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "deletedAt" DATETIME,
    "file" BLOB NOT NULL,
    CONSTRAINT "Font_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "JobFont" (
    "jobId" TEXT NOT NULL,
    "fontId" TEXT NOT NULL,

    PRIMARY KEY ("jobId", "fontId"),
    CONSTRAINT "JobFont_jobId_fkey" FOREIGN KEY ("jobId") REFERENCES "JobContent" ("jobId") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "JobFont_fontId_fkey" FOREIGN KEY ("fontId") REFERENCES "Font" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateIndex
CREATE INDEX "Font_organizationId_id_idx" ON "Font"("organizationId", "id");

-- CreateIndex
CREATE INDEX "JobFont_fontId_idx" ON "JobFont"("fontId");
