export { productLink as GET } from "@/server/api/compat/printed-links";
