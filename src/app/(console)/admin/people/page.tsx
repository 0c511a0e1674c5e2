export { PeoplePage as default } from "@/console/people/people-page";
