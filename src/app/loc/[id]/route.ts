export { locationLink as GET } from "@/server/compat/printed-links";
