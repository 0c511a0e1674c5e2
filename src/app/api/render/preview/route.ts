export { preflightHandler as OPTIONS } from "@/server/http/cors";
export { previewAsPng as POST } from "@/server/labels/handlers";
