-- CreateTable
CREATE TABLE "LargeFile" (
    "id" TEXT NOT NULL,
    "jobId" TEXT,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "LargeFile_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "FilePiece" (
    "fileId" TEXT NOT NULL,
    "offset" INTEGER NOT NULL,
    "bytes" BYTEA NOT NULL,

    CONSTRAINT "FilePiece_pkey" PRIMARY KEY ("fileId","offset")
);

-- CreateIndex
CREATE UNIQUE INDEX "LargeFile_jobId_key" ON "LargeFile"("jobId");

-- AddForeignKey
ALTER TABLE "LargeFile" ADD CONSTRAINT "LargeFile_jobId_fkey" FOREIGN KEY ("jobId") REFERENCES "JobContent"("jobId") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "FilePiece" ADD CONSTRAINT "FilePiece_fileId_fkey" FOREIGN KEY ("fileId") REFERENCES "LargeFile"("id") ON DELETE CASCADE ON UPDATE CASCADE;
