export { preflightHandler as OPTIONS } from "@/server/http/cors";
export { inspect as POST } from "@/server/labels/handlers";
