export { restShim as GET } from "@/server/http/rest";
