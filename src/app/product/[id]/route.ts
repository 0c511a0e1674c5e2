export { productLink as GET } from "@/server/compat/printed-links";
