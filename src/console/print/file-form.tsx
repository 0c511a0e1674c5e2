import { Crop } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import type { ImagePreview } from "@/server/printing/orders/from-file";
import type { Printer } from "../printers/state";
import { Button } from "../ui/button";
import { Check, Input, Select } from "../ui/fields";
import { Notice } from "../ui/states";
import { counted } from "../ui/words";
import { CropDialog, rememberedCrop } from "./crop-dialog";
import { ChosenFile } from "./dropping";
import { FormAndPreview, Pager, PrintButton } from "./form-parts";
import { OptionFields, useOptions } from "./options";
import { Preview } from "./preview";
import { type Upload, useAnswer, useChoices, usePrintUpload } from "./upload";

export function FileForm({
  printer,
  upload,
  onRemove,
}: {
  printer: Printer;
  upload: Upload;
  onRemove(): void;
}): ReactNode {
  const { values, set, bind } = useChoices(upload, {
    pages: "",
    rotate: "",
    trim: "",
    invert: "",
    whiten: "",
    crop: "",
    scale: "",
    dither: false,
    threshold: "50",
    label: 1,
  });
  const [copies, setCopies] = useState("1");
  const options = useOptions(printer);
  const { label, ...looks } = values;
  const query = { ...looks, ...options.value, printer: printer.id, media: printer.status.media ?? undefined };
  const preview = useAnswer<ImagePreview>("/api/render/image", { ...query, label }, upload);
  const printing = usePrintUpload("/api/print/image", upload);
  const count = preview.data?.label_count ?? 1;
  const total = count * Number(copies);
  const [cropping, setCropping] = useState(false);
  const [kind, setKind] = useState<string>();
  const remembered = kind && rememberedCrop(kind);
  if (preview.data && kind === undefined) setKind(preview.data.file_kind);
  const recall = useEffectEvent(() => remembered && !values.crop && set({ crop: remembered }));
  useEffect(() => void recall(), [kind]);
  const setCrop = (crop: string): void => set({ crop, label: 1 });
  const [sized, setSized] = useState(/^\d/.test(values.scale));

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
          {!preview.error &&
            preview.data?.warnings.slice(0, 4).map(({ code, message }, at) => (
              <Notice key={at} tone={code === "code_unreadable" ? "warn" : "neutral"}>
                {message}
              </Notice>
            ))}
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
        <Select label="Crop" value={values.crop} onChange={setCrop}>
          <option value="">Find the label</option>
          <option value="none">Whole page</option>
          {remembered && <option value={remembered}>Remembered box</option>}
          {values.crop.includes(",") && values.crop !== remembered && (
            <option value={values.crop}>Your box</option>
          )}
        </Select>
        <Button icon={Crop} className="self-end" onClick={() => setCropping(true)}>
          Draw a box
        </Button>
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
        <Select
          label="Size"
          value={sized ? "100" : values.scale}
          onChange={(scale) => {
            setSized(scale === "100");
            set({ scale });
          }}
        >
          <option value="">Automatic</option>
          <option value="fit">Fill the roll</option>
          <option value="100">Percentage</option>
        </Select>
        {sized && <Input label="Percent" type="number" min={1} max={1000} required {...bind("scale")} />}
      </div>
      {cropping && (
        <CropDialog
          upload={upload}
          query={{ printer: printer.id, media: query.media, pages: values.pages }}
          crop={values.crop}
          onCrop={setCrop}
          onClose={() => setCropping(false)}
        />
      )}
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
        request={query}
        disabled={!preview.data || preview.error !== null}
        copies={copies}
        onCopies={setCopies}
      >
        {total > 1 ? `Print ${counted(total, "label")}` : "Print"}
      </PrintButton>
    </FormAndPreview>
  );
}
