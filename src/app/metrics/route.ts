export { scrape as GET } from "@/server/api/handlers/metrics";
