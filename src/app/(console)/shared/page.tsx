export { SharedPage as default } from "@/console/share/shared-page";
