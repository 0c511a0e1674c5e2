export { scrape as GET } from "@/server/metrics/scrape";
