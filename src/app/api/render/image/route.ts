export { preflightHandler as OPTIONS } from "@/server/api/http/cors";
export { previewImage as POST } from "@/server/api/handlers/labels";
