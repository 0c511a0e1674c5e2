export { restShim as OPTIONS, restShim as POST } from "@/server/api/rest/rest";
