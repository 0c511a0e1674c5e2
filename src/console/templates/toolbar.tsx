import { ClipboardPaste, Image, Keyboard, Redo2, Undo2 } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../ui/button";
import { Dialog, useDialog } from "../ui/dialog";
import { Facts } from "../ui/layout";
import type { Clipboard } from "./clipboard";
import { FileButton } from "./controls";
import { type Design, iconOf, STARTERS } from "./design";
import type { Editor } from "./editor";
import type { History } from "./history";
import { editContent, SHORTCUTS } from "./keyboard";

const TOOL =
  "max-sm:h-12 max-sm:flex-auto max-sm:flex-col max-sm:gap-0.5 max-sm:px-0 max-sm:text-xs sm:px-2.5";

export function UndoRedo({ history: { undo, redo } }: { history: History<Design> }): ReactNode {
  return (
    <div className="flex">
      <Button look="quiet" icon={Undo2} aria-label="Undo" disabled={!undo} onClick={undo} />
      <Button look="quiet" icon={Redo2} aria-label="Redo" disabled={!redo} onClick={redo} />
    </div>
  );
}

export function Toolbar({ editor, clipboard }: { editor: Editor; clipboard: Clipboard }): ReactNode {
  const { dialog, open, close } = useDialog();
  const shortcuts = (
    <Dialog title="Keyboard" description="On a Mac, use Cmd for Ctrl." onClose={close}>
      <Facts facts={SHORTCUTS} />
    </Dialog>
  );
  return (
    <div className="flex items-start justify-between gap-2">
      <div role="group" aria-label="Add" className="flex flex-1 gap-1 sm:flex-wrap sm:gap-1.5">
        {Object.entries(STARTERS).map(([name, element]) => (
          <Button
            key={name}
            icon={iconOf(element)}
            className={TOOL}
            onClick={() => {
              editor.add([element]);
              // On a phone, the keyboard would cover the label.
              if (matchMedia("(pointer: fine)").matches) editContent();
            }}
          >
            {name}
          </Button>
        ))}
        <FileButton
          icon={Image}
          accept="image/*"
          className={TOOL}
          onFile={(file) => clipboard.addPictures([file])}
        >
          Image
        </FileButton>
        {clipboard.paste && (
          <Button icon={ClipboardPaste} className={TOOL} onClick={clipboard.paste}>
            Paste
          </Button>
        )}
      </div>
      <Button
        look="quiet"
        icon={Keyboard}
        aria-label="Keyboard shortcuts"
        className="max-sm:hidden"
        onClick={() => open(shortcuts)}
      />
      {dialog}
    </div>
  );
}
