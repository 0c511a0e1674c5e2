export { mcpHandler as DELETE, mcpHandler as GET, mcpHandler as POST } from "@/server/assistant/mcp";
