import { streamEvents } from "@/server/events/stream";
import { route } from "@/server/http/route";

export const GET = route(streamEvents);
