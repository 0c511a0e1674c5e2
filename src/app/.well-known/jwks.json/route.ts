export { restShim as GET } from "@/server/api/rest/rest";
