export { PrintersPage as default } from "@/console/printers/printers-page";
