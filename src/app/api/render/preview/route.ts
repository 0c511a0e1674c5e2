export { preflightHandler as OPTIONS } from "@/server/api/http/cors";
export { previewAsPng as POST } from "@/server/api/handlers/labels";
