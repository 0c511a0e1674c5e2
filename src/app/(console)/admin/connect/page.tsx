export { ConnectPage as default } from "@/console/connect/connect-page";
