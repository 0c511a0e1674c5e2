-- CreateTable
CREATE TABLE "FgaStore" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP
);

-- CreateTable
CREATE TABLE "FgaModel" (
    "position" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "id" TEXT NOT NULL,
    "storeId" TEXT NOT NULL,
    "definition" JSONB NOT NULL,
    "sourceHash" TEXT,
    CONSTRAINT "FgaModel_storeId_fkey" FOREIGN KEY ("storeId") REFERENCES "FgaStore" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "FgaTuple" (
    "position" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "storeId" TEXT NOT NULL,
    "object" TEXT NOT NULL,
    "objectType" TEXT NOT NULL,
    "relation" TEXT NOT NULL,
    "user" TEXT NOT NULL,
    "userKind" TEXT NOT NULL,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT "FgaTuple_storeId_fkey" FOREIGN KEY ("storeId") REFERENCES "FgaStore" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "FgaChange" (
    "position" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "storeId" TEXT NOT NULL,
    "object" TEXT NOT NULL,
    "objectType" TEXT NOT NULL,
    "relation" TEXT NOT NULL,
    "user" TEXT NOT NULL,
    "written" BOOLEAN NOT NULL,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT "FgaChange_storeId_fkey" FOREIGN KEY ("storeId") REFERENCES "FgaStore" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "FgaCopy" (
    "target" TEXT NOT NULL PRIMARY KEY,
    "copiedAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP
);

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
