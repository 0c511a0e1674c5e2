import { useQuery } from "@tanstack/react-query";
import { get, set } from "idb-keyval";
import { useEffect, useEffectEvent, useState } from "react";
import { toast } from "sonner";
import { useMe } from "../shell/me";
import { type Element, imageElement, nameOf, textElement } from "./design";
import type { Editor } from "./editor";
import { embeddable } from "./files";

export interface Clipboard {
  copy(): void;
  cut(): void;
  /** Missing until something has been copied. */
  paste?(): void;
  addPictures(files: File[]): void;
  /** A file is being dragged over the page. */
  dropping: boolean;
}

const wordsOf = (elements: Element[]): string =>
  elements.map((one) => (one.type === "text" && one.text.trim()) || nameOf(one)).join("\n");

const isTyping = ({ target }: Event): boolean =>
  target instanceof HTMLElement &&
  target.closest("textarea, input:not([type=checkbox]), [role=dialog]") !== null;

/**
 * The system's clipboard gets the elements' words, and is closed to a button over plain HTTP. So the elements lie
 * beside the drafts, where other templates and tabs find them, and pasting those words pastes them.
 */
export function useClipboard(editor: Editor): Clipboard {
  const { organization_id, user_id, api_key_id } = useMe();
  const key = `${organization_id} ${user_id ?? api_key_id} copied elements`;
  const read = async (): Promise<Element[]> => (await get<Element[]>(key).catch(() => [])) ?? [];
  const copied = useQuery({ queryKey: [key], queryFn: read, staleTime: 0, refetchOnWindowFocus: true });
  const [dropping, setDropping] = useState(false);

  function copy(event?: ClipboardEvent): void {
    const words = wordsOf(editor.selected);
    if (event) event.clipboardData?.setData("text/plain", words);
    else if (isSecureContext) navigator.clipboard.writeText(words).catch(() => undefined);
    set(key, editor.selected).then(
      () => copied.refetch(),
      () => toast.error("This browser has no room to keep a copy. Use Duplicate."),
    );
  }
  function cut(event?: ClipboardEvent): void {
    copy(event);
    editor.remove();
  }
  async function paste(text = ""): Promise<void> {
    const elements = await read();
    if (text && text !== wordsOf(elements)) editor.add([textElement(text)]);
    else if (elements.length > 0) editor.addCopies(elements);
  }
  async function addPictures(files: File[]): Promise<void> {
    const pictures: Element[] = [];
    for (const file of files) {
      await embeddable(file).then(
        (picture) => pictures.push(imageElement(picture)),
        () => toast.error(`${file.name} is not a picture that this browser can read.`),
      );
    }
    editor.add(pictures);
  }

  const onClipboard = useEffectEvent((event: ClipboardEvent) => {
    if (event.type === "paste") {
      const files = [...(event.clipboardData?.files ?? [])];
      const text = event.clipboardData?.getData("text/plain").replaceAll("\r\n", "\n").trim() ?? "";
      if (isTyping(event) && (text || files.length === 0)) return;
      // An office program copies a picture of its text as well.
      const isPicture =
        files[0] && (!text || text.includes(files[0].name) || /^(https?|file):\S+$/.test(text));
      void (isPicture ? addPictures(files) : paste(text));
    } else if (isTyping(event) || editor.selected.length === 0 || getSelection()?.toString()) return;
    else if (event.type === "cut") cut(event);
    else copy(event);
    event.preventDefault();
  });
  const onDrag = useEffectEvent((event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    setDropping(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
    if (event.type === "drop") void addPictures([...event.dataTransfer.files]);
  });
  useEffect(() => {
    const listening = new AbortController();
    for (const type of ["copy", "cut", "paste"] as const)
      document.addEventListener(type, (event) => onClipboard(event), listening);
    // Without selected text, Safari offers these only to a page that claims them.
    for (const type of ["beforecopy", "beforecut"])
      document.addEventListener(type, (event) => isTyping(event) || event.preventDefault(), listening);
    for (const type of ["dragover", "dragleave", "drop"] as const)
      document.addEventListener(type, (event) => onDrag(event), listening);
    return () => listening.abort();
  }, []);

  return {
    copy: () => copy(),
    cut: () => cut(),
    paste: copied.data?.length ? () => void paste() : undefined,
    addPictures: (files) => void addPictures(files),
    dropping,
  };
}
