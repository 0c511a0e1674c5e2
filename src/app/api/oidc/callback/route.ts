export { oidcCallback as GET } from "@/server/sso/oidc";
