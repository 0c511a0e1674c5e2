const untraced = (plugin) => plugin?.constructor.name !== "TraceEntryPointsPlugin";

/** @type {import("next").NextConfig} */
const config = {
  poweredByHeader: false,
  devIndicators: false,
  images: { unoptimized: true },
  // `npm test` checks the types. A Raspberry Pi need not, on its way to a first label.
  typescript: { ignoreBuildErrors: true },
  serverExternalPackages: [
    "usb",
    "@napi-rs/canvas",
    "@node-rs/bcrypt",
    "@openfga/sdk",
    "@openfga/syntax-transformer",
    "better-sqlite3",
    "bonjour-service",
    "bwip-js",
    "fontkit",
    "net-snmp",
    "sharp",
    "pino",
    // Bundled, the OpenAPI generator fails to see that zod can coerce, and refuses every number in a query.
    "trpc-to-openapi",
    "zod",
    "zod-openapi",
    "ai",
    "@ai-sdk/openai-compatible",
    "prom-client",
  ],
  // A build happens once, perhaps within 1 GB, so it keeps no cache or source maps, and starts one worker.
  // Nor does it trace which files each route needs: only a standalone build reads that.
  webpack: (webpack, { dev }) =>
    dev ? webpack : { ...webpack, cache: false, plugins: webpack.plugins.filter(untraced) },
  outputFileTracingExcludes: { "next-server": ["**"] },
  experimental: {
    cpus: 1,
    turbopackFileSystemCacheForBuild: false,
    turbopackSourceMaps: false,
    webpackBuildWorker: true,
    webpackMemoryOptimizations: true,
    // A route is loaded when it is first asked for, which keeps an idle hub small.
    preloadEntriesOnStart: false,
  },
};

export default config;
