export { uploadFont as POST } from "@/server/api/handlers/font-upload";
