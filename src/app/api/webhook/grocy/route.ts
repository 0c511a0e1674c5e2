export { grocyWebhook as POST } from "@/server/compat/grocy-webhook";
export { preflightHandler as OPTIONS } from "@/server/http/cors";
