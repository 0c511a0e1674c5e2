export { JobsPage as default } from "@/console/jobs/jobs-page";
