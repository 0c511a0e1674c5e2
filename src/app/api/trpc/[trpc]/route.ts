export {
  trpcHandler as GET,
  trpcHandler as OPTIONS,
  trpcHandler as POST,
} from "@/server/api/rest/trpc-handler";
