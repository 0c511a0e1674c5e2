export { uploadDesign as POST } from "@/server/api/handlers/design-import";
