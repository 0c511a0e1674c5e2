export { jobImage as GET } from "@/server/api/handlers/job-image";
