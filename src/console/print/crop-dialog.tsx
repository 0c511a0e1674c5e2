import { type ReactNode, useState } from "react";
import type { ImagePreview } from "@/server/printing/orders/from-file";
import { Button } from "../ui/button";
import { Actions, Dialog } from "../ui/dialog";
import { Check } from "../ui/fields";
import { ErrorNotice, Loading } from "../ui/states";
import { type Box, CropBox } from "./crop-box";
import { type Query, type Upload, useAnswer } from "./upload";

const itemFor = (kind: string): string => `label-hub.crop.${kind}`;

/** The box that this browser keeps for a kind of file. */
export function rememberedCrop(kind: string): string | null {
  return localStorage.getItem(itemFor(kind));
}

function boxIn(crop: string): Box | null {
  const [left = 0, top = 0, width, height] = crop.split(",").map(Number);
  return width && height ? { left, top, width, height } : null;
}

/** Edges are rounded, and not lengths, so that the box stays on the page. */
function cropOf({ left, top, width, height }: Box): string {
  const tenths = (edge: number): number => Math.round(edge * 10);
  const [x, y] = [tenths(left), tenths(top)];
  return [x, y, tenths(left + width) - x, tenths(top + height) - y].map((part) => part / 10).join();
}

interface Props {
  upload: Upload;
  query: Query;
  crop: string;
  onCrop(crop: string): void;
  onClose(): void;
}

export function CropDialog({ upload, query, crop, onCrop, onClose }: Props): ReactNode {
  const { data, error } = useAnswer<ImagePreview>("/api/render/image", { ...query, original: true }, upload);
  const [drawn, setDrawn] = useState(boxIn(crop));
  const [ticked, setTicked] = useState<boolean>();
  const box = drawn ?? data?.original?.box;
  const remember = ticked ?? Boolean(data && rememberedCrop(data.file_kind));

  function apply(): void {
    if (!data || !box) return;
    if (remember) localStorage.setItem(itemFor(data.file_kind), cropOf(box));
    else localStorage.removeItem(itemFor(data.file_kind));
    onCrop(cropOf(box));
    onClose();
  }

  return (
    <Dialog
      wide
      sticky
      title="Crop"
      description="Drag the box and its corners, or move them with the arrow keys."
      onClose={onClose}
    >
      <ErrorNotice error={error} />
      {data?.original && box ? (
        <CropBox image={data.original.image} box={box} onChange={setDrawn} />
      ) : (
        !error && <Loading />
      )}
      <Check
        label="Remember for files like this"
        hint="Of this size and from the same program, in this browser."
        checked={remember}
        onChange={setTicked}
      />
      <Actions>
        <Button onClick={onClose}>Cancel</Button>
        <Button look="primary" disabled={!data} onClick={apply}>
          Use this box
        </Button>
      </Actions>
    </Dialog>
  );
}
