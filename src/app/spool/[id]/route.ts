export { spoolLink as GET } from "@/server/api/compat/printed-links";
