export { uploadFont as POST } from "@/server/fonts/upload";
