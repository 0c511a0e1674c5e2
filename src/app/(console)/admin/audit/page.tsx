export { AuditPage as default } from "@/console/audit/audit-page";
