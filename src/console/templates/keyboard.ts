import { useEffect, useEffectEvent } from "react";
import type { Editor } from "./editor";
import { type Axis, X, Y } from "./geometry";

const ARROWS: Record<string, [Axis, number]> = {
  ArrowLeft: [X, -1],
  ArrowRight: [X, 1],
  ArrowUp: [Y, -1],
  ArrowDown: [Y, 1],
};

export const SHORTCUTS = {
  "Arrow keys": "Move by 0.5 mm. With Shift 5 mm, with Alt 0.1 mm",
  "Ctrl + arrows": "Resize",
  "Shift + click": "Select several. So does dragging beside them",
  "Alt + drag": "Move or turn without snapping",
  Enter: "Edit the content",
  "[ and ]": "Send backward, bring forward",
  "Ctrl + C, X, V": "Copy, cut, paste. Pictures and text paste too",
  Wheel: "Zoom. With Shift, scroll sideways",
  "Ctrl + D": "Duplicate",
  Delete: "Remove",
  "Ctrl + Z": "Undo. With Shift, redo",
  "Ctrl + S": "Save",
};

/** A key with Ctrl or Cmd is named `mod+z`. Dialogs and menus keep their own keys. */
export function useKeys(
  actionFor: (key: string, event: KeyboardEvent) => (() => void) | false | undefined,
): void {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    if (event.target instanceof HTMLElement && event.target.closest("[role=dialog], [role=menu]")) return;
    // AltGr, which types brackets on many keyboards, counts as Ctrl and Alt.
    const mod = (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const action = actionFor(mod ? `mod+${key}` : key, event);
    if (!action) return;
    event.preventDefault();
    action();
  });
  useEffect(() => {
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);
}

/** Puts the cursor into the inspector's text, once it shows the selected element. */
export function editContent(): void {
  requestAnimationFrame(() => {
    const content = document.querySelector<HTMLTextAreaElement>("textarea[data-content]");
    content?.focus();
    content?.select();
  });
}

export function useEditorKeys(editor: Editor): void {
  useKeys((key, { target, shiftKey, altKey }) => {
    const within = (selector: string): boolean =>
      target instanceof HTMLElement && target.closest(selector) !== null;
    const [first] = editor.selected;
    if (within("input:not([type=checkbox]), textarea, select, [role=radiogroup], [aria-haspopup]")) {
      const chosen = document.querySelector<HTMLElement>("[data-element][aria-pressed=true]");
      return key === "Escape" && (() => chosen?.focus());
    }
    if (key === "mod+a") return () => editor.select(editor.elements.map(({ id }) => id));
    if (!first) return false;
    const arrow = ARROWS[key.replace("mod+", "")];
    if (arrow)
      return () =>
        editor.nudge(arrow[0], arrow[1] * (shiftKey ? 5 : altKey ? 0.1 : 0.5), key.startsWith("mod+"));
    const actions: Record<string, (() => void) | false> = {
      Delete: editor.remove,
      Backspace: editor.remove,
      Escape: () => editor.select([]),
      Enter: within("[data-element]") && editContent,
      "mod+d": editor.duplicate,
      "[": () => editor.reorder(first, -1),
      "]": () => editor.reorder(first, 1),
    };
    return actions[key];
  });
}
