import type { MetadataRoute } from "next";

export default function manifest(): MetadataRoute.Manifest {
  return {
    name: "Label Hub",
    short_name: "Label Hub",
    description: "Print labels.",
    start_url: "/",
    display: "standalone",
    background_color: "#fafafa",
    theme_color: "#fafafa",
    icons: (["any", "maskable"] as const).map((purpose) => ({
      src: "/apple-icon.png",
      sizes: "512x512",
      type: "image/png",
      purpose,
    })),
  };
}
