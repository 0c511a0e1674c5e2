export { AccessPage as default } from "@/console/access/access-page";
