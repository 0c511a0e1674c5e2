import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { isTRPCClientError } from "@trpc/react-query";
import { useState } from "react";
import { z } from "zod/mini";
import { api, messageOf, type Outputs, statusOf } from "../api";
import { useSettled } from "../print/preview";
import type { Design, Element, Free, Medium, Model } from "./design";
import { boxOf, endOf, type Paper, X, Y } from "./geometry";

type Drawn = Outputs["templates"]["drawDraft"];

/** The hub's latest word on the design. It lags a moment behind the edits. */
export interface Drawing extends Omit<Drawn, "problems" | "warnings"> {
  /** As they were when the picture was drawn. */
  elements: Element[];
  problems: { id?: string; message: string }[];
  warnings: (Drawn["warnings"][number] & { id?: string })[];
  pending: boolean;
}

const elementsOf = ({ definition }: Pick<Design, "definition">): Element[] =>
  definition.layout === "free" ? definition.elements : [];

const refusal = z.object({
  error_detail: z.object({ issues: z.array(z.object({ field: z.string(), message: z.string() })) }),
});

function problemsIn(error: Error, elements: Element[]): Drawing["problems"] {
  const issues = isTRPCClientError(error) && refusal.safeParse(error.data).data?.error_detail.issues;
  if (!issues) return [{ message: messageOf(error) }];
  return issues.map(({ field, message }) => {
    const id = elements[Number(/^definition\.elements\.(\d+)/.exec(field)?.[1])]?.id;
    return { id, message: id ? message : messageOf({ message: `${field}: ${message}` }) };
  });
}

export function useDrawing({ definition }: Design, model: Model, medium: Medium): Drawing {
  const { client } = api.useUtils();
  const wanted = { definition, model: model.id, media: medium.id };
  const request = useSettled(wanted);
  const { data, error, isFetching } = useQuery({
    queryKey: ["draft", request],
    queryFn: async () => ({
      ...(await client.templates.drawDraft.query(request)),
      elements: elementsOf(request),
    }),
    placeholderData: keepPreviousData,
    gcTime: 5_000,
    // Edits can come faster than a key's limit on requests allows.
    refetchInterval: ({ state }) => statusOf(state.error) === 429 && 3_000,
  });
  // A design that is wrong for a moment, in the middle of typing, keeps its last picture.
  const [shown, setShown] = useState(data);
  if (data?.picture && data !== shown) setShown(data);

  const problems = data?.problems.map(({ element, message }) => ({
    id: data.elements[element ?? -1]?.id,
    message,
  }));
  return {
    picture: shown?.picture ?? null,
    elements: shown?.elements ?? [],
    growth: shown?.growth ?? [],
    fields: (data ?? shown)?.fields ?? [],
    problems: error ? problemsIn(error, elementsOf(request)) : (problems ?? []),
    warnings: data?.warnings.map((one) => ({ ...one, id: data.elements[one.element]?.id })) ?? [],
    pending: isFetching || JSON.stringify(request) !== JSON.stringify(wanted),
  };
}

/** The element where growing text has pushed it. */
export function asShown(
  element: Element,
  { growth, elements }: Drawing,
  { along }: Pick<Paper, "along">,
): Element {
  const grown = growth.find((one) => elements[one.element]?.id === element.id);
  if (!grown) return element;
  const [start, size] = [element[along.start] + grown.moved_mm, element[along.size] + grown.longer_mm];
  return { ...element, [along.start]: start, [along.size]: size };
}

/** One of two equal margins, rounded up to 0.1 mm so that what snaps to it gets a round number. */
const halfOf = (mm: number): number => Math.ceil(mm * 5 - 0.01) / 10;

/** Worked out here, so that the paper follows an edit at once. Only the feed margin is read off the picture. */
export function paperOf(free: Free, model: Model, medium: Medium, drawing: Drawing): Paper {
  const { picture } = drawing;
  const [along, across] = (free.direction ?? medium.direction) === "across" ? [Y, X] : [X, Y];
  const span = (medium.print_area_dots * 25.4) / model.dpi;
  const blank = picture && [
    picture.width_mm - picture.image_width_mm,
    picture.height_mm - picture.image_height_mm,
  ];
  // Of the picture's two margins, the one along the roll is the less like the known one across it.
  const unlike = (mm: number): number => Math.abs(mm - (medium.width_mm - span));
  const feed = blank?.toSorted((a, b) => unlike(b) - unlike(a))[0] ?? 6;
  const margin = halfOf(medium.length_mm ? medium.length_mm - medium.max_length_mm : feed);
  const side = halfOf(medium.width_mm - span);

  const fixed = medium.length_mm ?? free.length_mm;
  const ends = free.elements.map((element) => endOf(asShown(element, drawing, { along }), along) + margin);
  const length = Math.max(medium.min_length_mm + 2 * margin, ...(fixed ? [fixed] : ends));
  const area = boxOf({
    ...{ x_mm: 0, y_mm: 0, width_mm: 0, height_mm: 0 },
    ...{ [across.start]: side, [across.size]: medium.width_mm - 2 * side },
    ...{ [along.start]: margin, [along.size]: length - 2 * margin },
  });
  const [width, height] = along === Y ? [medium.width_mm, length] : [length, medium.width_mm];
  const limits = fixed ? area : { ...area, [along.size]: medium.max_length_mm };
  return { width, height, area, limits, along, round: medium.form === "round" };
}
