export { OverviewPage as default } from "@/console/overview/overview-page";
