export { ClaimsLeftOutPage as default } from "@/console/shell/claims-left-out";
