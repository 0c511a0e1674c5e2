export { ReferencePage as default } from "@/console/reference/reference-page";
