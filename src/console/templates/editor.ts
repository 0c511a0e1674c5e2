import { useState } from "react";
import { toast } from "sonner";
import { distributed, landCopies, type Landed, landNew } from "./arranging";
import { type Design, type Element, type Free, newId } from "./design";
import { asShown, type Drawing } from "./drawing";
import {
  allowedMove,
  type Axis,
  boundsOf,
  type Box,
  boxOf,
  type Paper,
  roomOn,
  stretched,
  X,
  Y,
} from "./geometry";
import type { History } from "./history";

/** What the toolbar, the canvas, the keyboard and the inspector can do to a free design. */
export interface Editor {
  elements: Element[];
  selected: Element[];
  paper: Paper;
  select(ids: Element["id"][]): void;
  /** With `toggle`, it joins or leaves the selection. */
  pick(element: Element, toggle: boolean): void;
  replace(changed: Element[], gesture?: string): void;
  endGesture(): void;
  /** On free space, as are copies. */
  add(elements: Element[]): void;
  addCopies(elements: Element[]): void;
  remove(): void;
  duplicate(): void;
  nudge(axis: Axis, by: number, resize: boolean): void;
  /** 0 is the start, 1 the end: of the label for one element, and of the selection for several. */
  align(axis: Axis, share: number): void;
  distribute(axis: Axis): void;
  reorder(element: Element, by: number): void;
  fitToLabel(): void;
}

const placed = (element: Element, box: Partial<Box>): Element => ({
  ...element,
  ...boxOf({ ...element, ...box }),
});

export function useEditor(
  history: History<Design>,
  { elements }: Free,
  paper: Paper,
  drawing: Drawing,
): Editor {
  const [ids, select] = useState<Element["id"][]>([]);
  const selected = elements.filter(({ id }) => ids.includes(id));

  function edit(next: (all: Element[]) => Element[], gesture?: string): void {
    history.change((design) => {
      const { definition } = design;
      if (definition.layout !== "free") return design;
      return { ...design, definition: { ...definition, elements: next(definition.elements) } };
    }, gesture);
  }
  const replace = (changed: Element[], gesture?: string): void =>
    edit((all) => all.map((one) => changed.find(({ id }) => id === one.id) ?? one), gesture);
  const shown = elements.map((one) => asShown(one, drawing, paper));
  function append({ elements: added, free }: Landed): void {
    if (!free) toast("The label has no room for it, so it lies on top of the rest.");
    const named = added.map((one) => ({ ...one, id: newId() }));
    edit((all) => [...all, ...named]);
    select(named.map(({ id }) => id));
  }

  return {
    ...{ elements, selected, paper, select, replace, endGesture: history.endGesture },
    pick({ id }, toggle) {
      if (toggle) select(ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id]);
      else select([id]);
    },
    add(added) {
      const all: Landed = { elements: [], free: true };
      for (const element of added) {
        const landed = landNew(element, [...shown, ...all.elements], paper);
        all.elements.push(...landed.elements);
        all.free &&= landed.free;
      }
      append(all);
    },
    addCopies: (copies) => append(landCopies(copies, shown, paper)),
    remove: () => edit((all) => all.filter(({ id }) => !ids.includes(id))),
    duplicate: () => append(landCopies(selected, shown, paper)),
    nudge(axis, wanted, resize) {
      const by = allowedMove(boundsOf(selected), wanted, paper.limits, axis);
      const changed = selected.map((one) =>
        placed(
          one,
          resize ? stretched(one, 1, wanted, paper.limits, axis) : { [axis.start]: one[axis.start] + by },
        ),
      );
      replace(changed, `nudge ${ids.join()} ${resize}`);
    },
    align(axis, share) {
      const frame = selected.length > 1 ? boundsOf(selected) : roomOn(paper);
      const start = (one: Box): number => frame[axis.start] + (frame[axis.size] - one[axis.size]) * share;
      replace(selected.map((one) => placed(one, { [axis.start]: start(one) })));
    },
    distribute: (axis) => replace(distributed(selected, axis)),
    reorder(element, by) {
      edit((all) => {
        const from = all.findIndex(({ id }) => id === element.id);
        return all.toSpliced(from, 1).toSpliced(Math.max(0, from + by), 0, element);
      });
    },
    fitToLabel() {
      const [all, room] = [boundsOf(elements), paper.round ? roomOn(paper) : paper.limits];
      // A lower label leaves the widths as they are, since words and barcodes need them.
      const narrower = Math.min(1, room.width_mm / all.width_mm);
      const lower = Math.min(narrower, room.height_mm / all.height_mm);
      const start = (one: Box, axis: Axis): number =>
        room[axis.start] + (one[axis.start] - all[axis.start]) * (axis === X ? narrower : lower);
      replace(
        elements.map((one) => {
          const box = {
            x_mm: start(one, X),
            y_mm: start(one, Y),
            width_mm: one.width_mm * narrower,
            height_mm: one.height_mm * lower,
          };
          return placed(
            one.type === "text" ? { ...one, size_pt: Math.max(4, Math.round(one.size_pt * lower)) } : one,
            box,
          );
        }),
      );
    },
  };
}
