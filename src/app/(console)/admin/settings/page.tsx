export { SettingsPage as default } from "@/console/settings/settings-page";
