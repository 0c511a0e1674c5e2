export { restShim as POST } from "@/server/api/rest/rest";
