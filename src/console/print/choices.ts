import { keepPreviousData, type UseQueryResult } from "@tanstack/react-query";
import { api } from "../api";
import type { Printer } from "../printers/state";
import { type GalleryEntry, isFromGallery, type Template, type TemplateChoice } from "./form-parts";
import { useRemembered } from "./remembered";

type Query<Data> = Pick<UseQueryResult<Data, { message: string }>, "data" | "error" | "isPending"> & {
  refetch(): unknown;
};

interface PrinterChoice {
  query: Query<Printer[]>;
  all: Printer[];
  printer: Printer | undefined;
  onChoose(id: string): void;
}

/** The printer that this browser prints on. */
export function usePrinter(): PrinterChoice {
  const query = api.printers.list.useQuery({ limit: 1000 });
  const [chosen, onChoose] = useRemembered("printer");
  const all = (query.data ?? []).toSorted((a, b) => a.name.localeCompare(b.name));
  const usable = all.filter(({ relation }) => relation !== "viewer");
  const printer =
    all.find(({ id }) => id === chosen) ??
    usable.find(({ is_default }) => is_default) ??
    usable[0] ??
    all.find(({ is_default }) => is_default) ??
    all[0];
  return { query, all, printer, onChoose };
}

/** For the loaded roll, or else the one that was loaded last. */
export function useGallery(printer: Printer | undefined): Query<GalleryEntry[]> {
  const { model, media } = printer ?? {};
  const roll = printer?.status.media ?? media;
  return api.templates.gallery.useQuery(model && roll ? { model, media: roll } : { media: "62" }, {
    placeholderData: keepPreviousData,
    refetchOnWindowFocus: false,
    meta: { fixed: true },
  });
}

/** The templates to choose from on this printer's roll, and the one that is chosen. */
export function useTemplate(printer: Printer, saved: Template[]): TemplateChoice {
  const [chosen, onChoose] = useRemembered("template");
  const { data: gallery = [], isPending } = useGallery(printer);
  const designs = gallery.map(({ template_id, fields, file: { name, definition } }): Template => ({
    ...{
      id: template_id ?? "",
      key: template_id ?? "",
      name,
      definition,
      fields,
      media: null,
      source: "seed",
    },
    ...{ relation: "viewer", updated_at: null },
  }));
  // A design stays chosen when the roll changes to one that it does not fit, and its preview then says why.
  const isUnfit = !isPending && isFromGallery(chosen) && !designs.some(({ key }) => key === chosen);
  const unfit = api.templates.byId.useQuery(
    { id: chosen ?? "" },
    { enabled: isUnfit, meta: { fixed: true } },
  );
  const templates = [...saved, ...designs, ...(isUnfit && unfit.data ? [unfit.data] : [])];
  const template =
    templates.find(({ key }) => key === chosen) ??
    ((isPending || unfit.isLoading) && isFromGallery(chosen)
      ? undefined
      : templates.find(({ key }) => key === "text"));
  return { templates, gallery, complete: !isPending, template, onChoose };
}
