import { setUp } from "./steps.mjs";

await setUp();
// The hub runs in this process, so that signals reach it. For the same reason npm start uses `exec` where there is one.
process.argv.splice(2, 0, "serve");
await import("../dist/label-hub.js");
