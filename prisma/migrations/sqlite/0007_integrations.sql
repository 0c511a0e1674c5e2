-- CreateTable
CREATE TABLE "Integration" (
    "organizationId" TEXT NOT NULL,
    "app" TEXT NOT NULL,
    "url" TEXT NOT NULL,
    "publicUrl" TEXT,
    "token" TEXT,
    "timeoutSeconds" REAL NOT NULL,

    PRIMARY KEY ("organizationId", "app")
);
