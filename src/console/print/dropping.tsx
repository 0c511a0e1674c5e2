import { FileText, Upload as UploadIcon, X } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useRef } from "react";
import { Button } from "../ui/button";
import { DropFile } from "../ui/drop-file";
import { Empty } from "../ui/states";
import { pastedRows, type Upload, uploadOf } from "./upload";

/** Takes a file that is dropped or pasted anywhere on the page, and rows that are pasted outside a field. */
export function DropAnywhere({
  onUpload,
  wantsRows,
}: {
  onUpload(upload: Upload): void;
  wantsRows: boolean;
}): ReactNode {
  const paste = useEffectEvent((event: ClipboardEvent) => {
    const [file] = event.clipboardData?.files ?? [];
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const typing = event.target instanceof Element && event.target.matches("input, textarea");
    // A spreadsheet also copies a picture of its cells. Only a table has tabs in several lines.
    const isText = text.trim() !== "" && (!file || /[\t\n]/.test(text) || text.trim() !== file.name);
    const isRows = typing ? /\t.*\r?\n.*\t/.test(text) : wantsRows || /[\t\n]/.test(text.trim());
    const upload = isText && isRows ? pastedRows(text) : file && !(isText && typing) && uploadOf(file);
    if (!upload) return;
    event.preventDefault();
    onUpload(upload);
  });
  useEffect(() => {
    const listening = new AbortController();
    document.addEventListener("paste", (event) => paste(event), listening);
    return () => listening.abort();
  }, []);
  return (
    <DropFile
      hint="Drop an image, a PDF, a table or a saved design"
      onFile={(file) => onUpload(uploadOf(file))}
    />
  );
}

const ASKING = {
  file: [
    "An image or a PDF",
    "Drop it anywhere on this page, or paste it.",
    ".png,.jpg,.jpeg,.webp,.gif,.bmp,.tif,.tiff,.avif,.heic,.heif,.svg,.pdf,.lbx,.label,.dymo",
  ],
  table: [
    "A label for each row",
    "Drop a CSV, Excel or ODS file here, or copy rows in a spreadsheet and paste them.",
    ".csv,.tsv,.txt,.xlsx,.xls,.ods",
  ],
} as const;

export function ChooseFile({
  kind,
  onUpload,
}: {
  kind: Upload["kind"];
  onUpload(upload: Upload): void;
}): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const [title, hint, accept] = ASKING[kind];
  return (
    <Empty icon={UploadIcon} title={title}>
      <p>{hint}</p>
      <Button look="primary" className="mt-4" onClick={() => input.current?.click()}>
        Choose a file
      </Button>
      <input
        ref={input}
        type="file"
        hidden
        accept={accept}
        onChange={({ target }) => target.files?.[0] && onUpload(uploadOf(target.files[0]))}
      />
      {kind === "table" && (
        // A phone can paste only into a field.
        <textarea
          aria-label="Paste rows"
          placeholder="Paste rows here"
          rows={1}
          value=""
          onChange={({ target }) => target.value.trim().length > 1 && onUpload(pastedRows(target.value))}
          className="mt-3 block w-full resize-none rounded-lg border border-line-strong bg-surface px-3 py-2 text-center text-base placeholder:text-muted sm:text-sm"
        />
      )}
    </Empty>
  );
}

export function ChosenFile({
  upload,
  detail,
  onRemove,
}: {
  upload: Upload;
  detail?: string;
  onRemove(): void;
}): ReactNode {
  return (
    <div className="flex items-center gap-2 rounded-lg bg-sunken pl-3">
      <FileText className="size-4 shrink-0 text-muted" />
      <span className="truncate font-medium">{upload.file.name}</span>
      <span className="flex-1 whitespace-nowrap text-muted">{detail}</span>
      <Button look="quiet" icon={X} aria-label="Remove the file" onClick={onRemove} />
    </div>
  );
}
