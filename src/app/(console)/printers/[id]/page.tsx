export { PrinterPage as default } from "@/console/printers/printer-page";
