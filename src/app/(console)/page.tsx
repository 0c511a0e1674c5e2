export { PrintPage as default } from "@/console/print/print-page";
