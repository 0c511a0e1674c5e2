import { backupName } from "@/server/core/backup/backup";
import { takeBackup } from "@/server/identity/backup";
import { guard } from "../door/guard";
import type { Context } from "../http/context";

/** A POST, so that no link, prefetch or other site starts one. */
export async function downloadBackup(ctx: Context): Promise<Response> {
  const file = await takeBackup(ctx.hub, await guard(ctx, "settings:write"));
  // The stream closes the file, whether it ends or is given up.
  const stream = file.createReadStream();
  const chunks: AsyncIterator<Uint8Array> = stream[Symbol.asyncIterator]();
  if (ctx.request.signal.aborted) stream.destroy();
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: () => void stream.destroy(),
  });
  return new Response(body, {
    headers: {
      "Content-Type": "application/vnd.sqlite3",
      "Content-Disposition": `attachment; filename="${backupName()}"`,
    },
  });
}
