export { spoolLink as GET } from "@/server/compat/printed-links";
