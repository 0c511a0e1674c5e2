export { restShim as POST } from "@/server/http/rest";
