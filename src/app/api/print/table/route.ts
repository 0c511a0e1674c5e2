export { preflightHandler as OPTIONS } from "@/server/api/http/cors";
export { printTable as POST } from "@/server/api/handlers/labels";
