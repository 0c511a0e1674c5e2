export { mcpHandler as DELETE, mcpHandler as GET, mcpHandler as POST } from "@/server/api/assistant/mcp";
