export { preflightHandler as OPTIONS } from "@/server/http/cors";
export { printTable as POST } from "@/server/labels/handlers";
