export { preflightHandler as OPTIONS } from "@/server/api/http/cors";
export { inspect as POST } from "@/server/api/handlers/labels";
