export { preflightHandler as OPTIONS } from "@/server/http/cors";
export { printImage as POST } from "@/server/labels/handlers";
