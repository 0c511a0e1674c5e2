export { jobImage as GET } from "@/server/jobs/image";
