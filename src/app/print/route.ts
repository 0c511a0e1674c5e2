export { restShim as OPTIONS, restShim as POST } from "@/server/http/rest";
