import { once } from "node:events";
import { createServer, request, type RequestListener } from "node:http";
import { duplexPair } from "node:stream";
import { OWN_PEER, PEER_HEADER } from "@/server/api/http/context";
import { rehearse } from "@/server/printing/orders/rehearsal";
import type { Printing } from "@/server/printing/printing";

/** The queue and Next each have their own copy of the code. Next's is reached by a request that passes no socket. */
export async function warmUp(hub: Printing, handle: RequestListener): Promise<void> {
  await rehearse(hub);
  const [near, far] = duplexPair();
  createServer(handle).emit("connection", far);
  const asking = request({
    method: "OPTIONS",
    path: "/api/webhook/grocy",
    headers: { [PEER_HEADER]: OWN_PEER },
    createConnection: () => near,
  });
  const [answer] = await once(asking.end(), "response");
  await once(answer.resume(), "end");
}
