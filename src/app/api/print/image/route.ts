export { preflightHandler as OPTIONS } from "@/server/api/http/cors";
export { printImage as POST } from "@/server/api/handlers/labels";
