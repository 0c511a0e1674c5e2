export { TemplatePage as default } from "@/console/templates/template-page";
