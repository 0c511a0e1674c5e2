export { preflightHandler as OPTIONS } from "@/server/http/cors";
export { previewImage as POST } from "@/server/labels/handlers";
