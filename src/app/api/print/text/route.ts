export { printText as GET, printText as POST } from "@/server/compat/brother-ql-web";
export { preflightHandler as OPTIONS } from "@/server/http/cors";
