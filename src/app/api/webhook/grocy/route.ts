export { grocyWebhook as POST } from "@/server/api/compat/grocy-webhook";
export { preflightHandler as OPTIONS } from "@/server/api/http/cors";
