export { previewText as GET, previewText as POST } from "@/server/api/compat/brother-ql-web";
export { preflightHandler as OPTIONS } from "@/server/api/http/cors";
