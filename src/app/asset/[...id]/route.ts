export { assetLink as GET } from "@/server/compat/printed-links";
