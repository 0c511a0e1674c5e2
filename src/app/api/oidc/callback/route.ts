export { oidcCallback as GET } from "@/server/api/door/oidc";
