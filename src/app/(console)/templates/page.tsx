export { TemplatesPage as default } from "@/console/templates/templates-page";
