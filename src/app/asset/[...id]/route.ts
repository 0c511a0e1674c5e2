export { assetLink as GET } from "@/server/api/compat/printed-links";
