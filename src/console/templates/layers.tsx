import clsx from "clsx";
import { ChevronDown, ChevronUp, CircleAlert } from "lucide-react";
import { createElement, type ReactNode } from "react";
import { Button } from "../ui/button";
import { Panel } from "./controls";
import { iconOf, nameOf } from "./design";
import type { Drawing } from "./drawing";
import type { Editor } from "./editor";

/** Front first. */
export function Layers({ editor, drawing }: { editor: Editor; drawing: Drawing }): ReactNode {
  const { elements, selected } = editor;
  const [only] = selected.length === 1 ? selected : [];
  const actions = only && (
    <>
      <Button
        look="quiet"
        icon={ChevronUp}
        aria-label="Bring forward"
        disabled={only === elements.at(-1)}
        onClick={() => editor.reorder(only, 1)}
      />
      <Button
        look="quiet"
        icon={ChevronDown}
        aria-label="Send backward"
        disabled={only === elements[0]}
        onClick={() => editor.reorder(only, -1)}
      />
    </>
  );
  return (
    <Panel title="Layers" actions={actions}>
      {elements.length === 0 && <p className="text-muted">Nothing is on the label yet.</p>}
      <ul className="-mx-2 max-h-72 overflow-y-auto empty:hidden">
        {elements.toReversed().map((element) => (
          <li key={element.id} className="flex">
            {/* A phone has no Shift key. */}
            <label className="grid w-8 shrink-0 place-items-center">
              <input
                type="checkbox"
                aria-label={`Select ${nameOf(element)}`}
                className="size-4 accent-accent"
                checked={selected.includes(element)}
                onChange={() => editor.pick(element, true)}
              />
            </label>
            <button
              type="button"
              aria-pressed={selected.includes(element)}
              onClick={({ shiftKey }) => editor.pick(element, shiftKey)}
              className={clsx(
                "flex h-10 min-w-0 flex-1 items-center gap-2 rounded-lg px-2 text-left -outline-offset-2 sm:h-8",
                "hover:bg-sunken aria-pressed:bg-accent/10 aria-pressed:text-accent-text",
              )}
            >
              {createElement(iconOf(element), { className: "size-4 shrink-0 opacity-70" })}
              <span className="flex-1 truncate">{nameOf(element)}</span>
              {drawing.problems.some(({ id }) => id === element.id) && (
                <CircleAlert role="img" aria-label="Has a problem" className="size-4 shrink-0 text-bad" />
              )}
            </button>
          </li>
        ))}
      </ul>
    </Panel>
  );
}
