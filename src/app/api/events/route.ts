import { streamEvents } from "@/server/api/handlers/events";
import { route } from "@/server/api/http/route";

export const GET = route(streamEvents);
