import { z } from "zod";
import { type App, loose, pageIn } from "./app";

/** Spoolman leaves out every field that is null. */
const spool = z.object({
  id: z.number(),
  remaining_weight: z.number().nullish(),
  location: loose,
  lot_nr: loose,
  filament: z.object({ name: loose, material: loose, vendor: z.object({ name: loose }).nullish() }),
});

export const spoolman: App = {
  name: "Spoolman",
  headersFor: null,
  probe: (get) => get("/api/v1/spool?limit=1", z.array(z.unknown())),

  async find(get, identifier) {
    const { path, query } = pageIn(identifier);
    // The newer client redirects a spool's page to its library, with the spool selected.
    const [, id] =
      /^(?:#|web\+spoolman:s-)?(\d{1,15})\/?$/i.exec(identifier) ??
      /\/spool\/(?:show|edit)\/(\d{1,15})$/i.exec(path) ??
      /^spool:(\d{1,15})$/.exec(query.get("sel") ?? "") ??
      [];
    const found = id && (await get(`/api/v1/spool/${id}`, spool, [404]));
    if (!found) return null;
    const { filament, location, lot_nr } = found;
    const [vendor, weight] = [filament.vendor?.name ?? "", found.remaining_weight ?? null];
    return {
      id: String(found.id),
      name: `${vendor} ${filament.name || filament.material}`.trim() || `Spool ${found.id}`,
      path: `/spool/show/${found.id}`,
      fields: {
        ...{ vendor, location, lot_nr, material: filament.material },
        primary_id: `#${found.id}`,
        secondary: weight === null ? "" : `${Math.round(weight)}g remaining`,
      },
    };
  },
};
