export { AccountPage as default } from "@/console/account/account-page";
