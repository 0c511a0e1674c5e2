import { setTimeout as sleep } from "node:timers/promises";
import type { Content } from "@/label/document";
import { joined } from "@/label/turns";
import { newId } from "@/server/core/database/ids";
import type { Tables } from "@/server/core/database/open";
import type { Identity } from "@/server/identity/identity";

const PIECE_BYTES = 512 * 1024;
/** A request takes several turns of the event loop, and should not meet a piece in each. */
const PAUSE_MS = 3;
/** By then a file without a job is one that a crash has left. */
const FORSAKEN_MS = 3_600_000;

type Keep = (db: Tables, jobId: string) => Promise<unknown>;

/** `work` stores a job, and calls `keep` in its transaction. If it does not get that far, the file is dropped. */
export async function withFile<Result>(
  { db }: Identity,
  file: Content["file"],
  work: (keep: Keep) => Promise<Result>,
): Promise<Result> {
  if (!file) return work(async () => undefined);
  if (file.length <= PIECE_BYTES)
    return work((tx, jobId) => tx.jobContent.updateMany({ where: { jobId }, data: { file } }));
  const { id } = await db.largeFile.create({ data: { id: newId() } });
  try {
    for (let offset = 0; offset < file.length; offset += PIECE_BYTES, await sleep(PAUSE_MS)) {
      const bytes = file.subarray(offset, offset + PIECE_BYTES);
      await db.filePiece.create({ data: { fileId: id, offset, bytes }, select: { offset: true } });
    }
    return await work((tx, jobId) => tx.largeFile.update({ where: { id }, data: { jobId } }));
  } finally {
    // A job that is stored must not be answered with an error. The sweep has another try.
    await db.largeFile.deleteMany({ where: { id, jobId: null } }).catch(() => undefined);
  }
}

/** Null if retention has removed it meanwhile. */
export async function readLargeFile({ db }: Identity, fileId: string): Promise<Content["file"]> {
  const pieces = [];
  for (let offset = 0; ; await sleep(PAUSE_MS)) {
    const piece = await db.filePiece.findUnique({ where: { fileId_offset: { fileId, offset } } });
    if (!piece) break;
    pieces.push(piece.bytes);
    offset += piece.bytes.length;
  }
  return (await db.largeFile.count({ where: { id: fileId } })) ? joined(pieces) : null;
}

export async function sweepForsakenFiles({ db }: Identity): Promise<void> {
  await db.largeFile.deleteMany({
    where: { jobId: null, createdAt: { lt: new Date(Date.now() - FORSAKEN_MS) } },
  });
}
