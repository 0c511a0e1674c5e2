export { JoinPage as default } from "@/console/account/join-page";
