export { Shell as default } from "@/console/shell/shell";
