import type { MetadataRoute } from "next";
import { SHARE_ACTION } from "@/console/share/worker";

const SHARED_FILES = [
  "image/*",
  "application/pdf",
  "text/csv",
  "text/comma-separated-values",
  "text/tab-separated-values",
  "text/plain",
  "application/vnd.ms-excel",
  "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
  "application/vnd.oasis.opendocument.spreadsheet",
  ".pdf",
  ".csv",
  ".tsv",
  ".xlsx",
  ".xls",
  ".ods",
];

export default function manifest(): MetadataRoute.Manifest {
  return {
    name: "Label Hub",
    short_name: "Label Hub",
    description: "Print labels.",
    start_url: "/",
    display: "standalone",
    background_color: "#fafafa",
    theme_color: "#fafafa",
    share_target: {
      action: SHARE_ACTION,
      method: "POST",
      enctype: "multipart/form-data",
      params: { title: "title", text: "text", url: "url", files: [{ name: "file", accept: SHARED_FILES }] },
    },
    icons: (["any", "maskable"] as const).map((purpose) => ({
      src: "/apple-icon.png",
      sizes: "512x512",
      type: "image/png",
      purpose,
    })),
  };
}
