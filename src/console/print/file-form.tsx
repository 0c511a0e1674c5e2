import { type ReactNode, useState } from "react";
import type { Printer } from "../printers/state";
import { Check, Input, Select, useForm } from "../ui/fields";
import { counted } from "../ui/words";
import { ChosenFile } from "./dropping";
import { FormAndPreview, Pager, PrintButton } from "./form-parts";
import type { Picture } from "./label-picture";
import { OptionFields, useOptions } from "./options";
import { Preview } from "./preview";
import { type Upload, useAnswer, usePrintUpload } from "./upload";

export function FileForm({
  printer,
  upload,
  onRemove,
}: {
  printer: Printer;
  upload: Upload;
  onRemove(): void;
}): ReactNode {
  const { values, set, bind } = useForm({
    pages: "",
    rotate: "",
    trim: "",
    invert: "",
    whiten: "",
    dither: false,
    threshold: "50",
    label: 1,
  });
  const [copies, setCopies] = useState("1");
  const options = useOptions(printer);
  const { label, ...looks } = values;
  const query = { ...looks, ...options.value, printer: printer.id, media: printer.status.media ?? undefined };
  const preview = useAnswer<Picture & { label_count: number }>(
    "/api/render/image",
    { ...query, label },
    upload,
  );
  const printing = usePrintUpload("/api/print/image", upload);
  const count = preview.data?.label_count ?? 1;
  const total = count * Number(copies);

  return (
    <FormAndPreview
      onSubmit={() => printing.print({ ...query, copies })}
      preview={
        <Preview query={preview}>
          {!preview.data && !preview.error && (
            <p role="status" className="animate-pulse text-muted">
              Reading the file…
            </p>
          )}
          <Pager at={label} count={count} onChange={(label) => set({ label })} />
        </Preview>
      }
    >
      <ChosenFile upload={upload} onRemove={onRemove} />
      {(count > 1 || values.pages) && (
        <Input
          label="Pages"
          placeholder="All"
          hint="Such as 1-3, 7"
          value={values.pages}
          onChange={(pages) => set({ pages, label: 1 })}
        />
      )}
      <div className="grid grid-cols-2 gap-3">
        <Select label="Turn" {...bind("rotate")}>
          <option value="">To fit</option>
          <option value="0">Not at all</option>
          <option value="90">Right</option>
          <option value="270">Left</option>
          <option value="180">Upside down</option>
        </Select>
        <Select label="White margins" {...bind("trim")}>
          <option value="">Automatic</option>
          <option value="true">Cut off</option>
          <option value="false">Keep</option>
        </Select>
        <Select label="Light and dark" {...bind("invert")}>
          <option value="">Automatic</option>
          <option value="true">Invert</option>
          <option value="false">Keep</option>
        </Select>
        <Select label="Dim background" {...bind("whiten")}>
          <option value="">Automatic</option>
          <option value="true">Whiten</option>
          <option value="false">Keep</option>
        </Select>
      </div>
      <Check
        label="Photograph"
        hint="Prints shades as patterns of dots."
        checked={values.dither}
        onChange={(dither) => set({ dither })}
      />
      <label className="grid gap-1.5 font-medium">
        Darkness
        <input
          type="range"
          min={1}
          max={99}
          value={values.threshold}
          onChange={({ target }) => set({ threshold: target.value })}
          className="h-6 accent-accent"
        />
      </label>
      <OptionFields {...options} />
      <PrintButton
        printer={printer}
        state={printing}
        disabled={!preview.data || preview.error !== null}
        copies={copies}
        onCopies={setCopies}
      >
        {total > 1 ? `Print ${counted(total, "label")}` : "Print"}
      </PrintButton>
    </FormAndPreview>
  );
}
