export { previewText as GET, previewText as POST } from "@/server/compat/brother-ql-web";
export { preflightHandler as OPTIONS } from "@/server/http/cors";
