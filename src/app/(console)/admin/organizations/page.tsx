export { OrganizationsPage as default } from "@/console/people/organizations-page";
