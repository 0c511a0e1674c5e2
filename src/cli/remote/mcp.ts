import { once } from "node:events";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import {
  ErrorCode,
  isJSONRPCRequest,
  type JSONRPCMessage,
  JSONRPCMessageSchema,
} from "@modelcontextprotocol/sdk/types.js";
import { Failure } from "../exit";
import { type HubFlags, withHub } from "./connect";

const HEADERS = { accept: "application/json, text/event-stream", "content-type": "application/json" };

/** The hub keeps no session and opens no stream, so each message is one POST, and each request has one answer. */
export function mcp(flags: HubFlags): Promise<void> {
  return withHub(flags, async ({ send, unreachable }) => {
    const stdio = new StdioServerTransport();

    async function pass(message: JSONRPCMessage): Promise<void> {
      try {
        const response = await send("/api/mcp", {}, JSON.stringify(message), HEADERS);
        if (isJSONRPCRequest(message)) await stdio.send(JSONRPCMessageSchema.parse(await response.json()));
      } catch (thrown) {
        const error = {
          code: ErrorCode.InternalError,
          message: (thrown instanceof Failure ? thrown : unreachable()).message,
        };
        console.error(error.message);
        if (isJSONRPCRequest(message)) await stdio.send({ jsonrpc: "2.0", id: message.id, error });
      }
    }

    stdio.onmessage = (message) => void pass(message);
    stdio.onerror = () => console.error("A line on standard input is not an MCP message.");
    await stdio.start();
    await once(process.stdin, "end");
  });
}
