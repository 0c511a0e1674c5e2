// In the package, scripts/client-types.mjs puts a copy that needs no server types in this file's place.
export type { AppRouter } from "@/server/api/root";
