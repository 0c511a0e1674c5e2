export { KeyPage as default } from "@/console/keys/key-page";
