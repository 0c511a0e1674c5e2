export { trpcHandler as GET, trpcHandler as OPTIONS, trpcHandler as POST } from "@/server/http/trpc-handler";
