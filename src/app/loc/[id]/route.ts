export { locationLink as GET } from "@/server/api/compat/printed-links";
