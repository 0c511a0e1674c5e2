export { grocyPreflight as OPTIONS, grocyWebhook as POST } from "@/server/api/compat/grocy-webhook";
