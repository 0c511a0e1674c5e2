import clsx from "clsx";
import { ChevronLeft, ChevronRight, Printer as PrinterIcon } from "lucide-react";
import { type MouseEvent, type ReactNode, useState } from "react";
import type { Outputs } from "../api";
import { type Printer, useCanOn } from "../printers/state";
import { Button } from "../ui/button";
import { FormBody, Input, Select } from "../ui/fields";
import { Card } from "../ui/layout";
import { ErrorNotice, Notice } from "../ui/states";
import { Outcome } from "./outcome";

export type Template = Pick<
  Outputs["templates"]["byId"],
  "id" | "key" | "name" | "source" | "relation" | "definition" | "fields" | "media" | "updated_at"
>;
export type GalleryEntry = Outputs["templates"]["gallery"][number];

export const isFromGallery = (key: string | null): boolean => key?.startsWith("gallery:") ?? false;

/** A button leaves the focus where it is, so a phone's keyboard stays up and the next label can be typed. */
function keepFocus(event: MouseEvent): void {
  if (event.target instanceof Element && event.target.closest("button, summary")) event.preventDefault();
}

/** The form beside its preview, which on a phone comes first. */
export function FormAndPreview({
  preview,
  pinned,
  onSubmit,
  children,
}: {
  preview: ReactNode;
  /** On a phone too, the preview stays in view. */
  pinned?: boolean;
  onSubmit(): void;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="grid grid-cols-1 items-start gap-4 lg:grid-cols-[minmax(0,2fr)_minmax(0,3fr)] lg:gap-6">
      <div
        className={clsx(
          "grid grid-cols-1 gap-4 lg:sticky lg:top-8 lg:order-last",
          pinned && "sticky top-0 z-10 max-lg:[--picture-height:96px]",
        )}
      >
        {preview}
      </div>
      <Card>
        <div onMouseDown={keepFocus}>
          <FormBody onSubmit={onSubmit}>{children}</FormBody>
        </div>
      </Card>
    </div>
  );
}

export interface TemplateChoice {
  /** The saved and the built-in ones, and the gallery's designs for the loaded roll. */
  templates: Template[];
  gallery: GalleryEntry[];
  /** False while the gallery is still loading. */
  complete: boolean;
  template: Template | undefined;
  onChoose(key: string): void;
}

export function TemplateSelect({ templates, template, onChoose }: TemplateChoice): ReactNode {
  const groupOf = ({ key, source }: Template): string =>
    source === "user" ? "Saved" : isFromGallery(key) ? "Gallery" : "Built in";
  return (
    <Select label="Template" value={template?.key} onChange={onChoose}>
      {[...new Set(templates.map(groupOf))].map((group) => (
        <optgroup key={group} label={group}>
          {templates
            .filter((one) => groupOf(one) === group)
            .map(({ key, name }) => (
              <option key={key} value={key}>
                {name}
              </option>
            ))}
        </optgroup>
      ))}
    </Select>
  );
}

interface PrintButtonProps {
  printer: Printer;
  state: { isPending: boolean; error: { message: string } | null; data?: { job_id: string } };
  /** What would be sent. A refusal is shown until this changes. */
  request: unknown;
  disabled: boolean;
  copies: string;
  onCopies(copies: string): void;
  children?: ReactNode;
}

export function PrintButton({
  printer,
  state,
  request,
  disabled,
  copies,
  onCopies,
  children = "Print",
}: PrintButtonProps): ReactNode {
  const can = useCanOn(printer);
  const asked = JSON.stringify([request, copies]);
  const [refused, setRefused] = useState({ error: state.error, asked });
  if (refused.error !== state.error) setRefused({ error: state.error, asked });
  return (
    // On a phone it stays above the tabs, so that the button and what came of it are always in view.
    <div className="sticky bottom-[calc(3.25rem+env(safe-area-inset-bottom))] z-20 -mx-4 -mb-4 grid grid-cols-1 gap-3 rounded-b-xl border-t bg-surface px-4 py-3 sm:-mx-5 sm:-mb-5 sm:px-5 md:bottom-0">
      {state.data && <Outcome id={state.data.job_id} printer={printer} />}
      {printer.status.message && !state.data && (
        <Notice>{printer.status.message} A job sent now waits, and goes on by itself.</Notice>
      )}
      <ErrorNotice error={refused.asked === asked ? state.error : null} />
      {can("labels:print") ? (
        <div className="flex items-end gap-3">
          <Input
            label="Copies"
            type="number"
            inputMode="numeric"
            min={1}
            max={100}
            required
            value={copies}
            onChange={onCopies}
            className="grid-cols-[auto_4rem] items-center gap-2 [&_label]:font-normal [&_label]:text-muted"
          />
          <Button
            type="submit"
            look="primary"
            icon={PrinterIcon}
            busy={state.isPending}
            disabled={disabled}
            className="flex-1"
          >
            {children}
          </Button>
        </div>
      ) : (
        <Notice tone="neutral">
          You can preview labels. To print on {printer.name}, ask an admin for access.
        </Notice>
      )}
    </div>
  );
}

/** Steps through the labels of a file or a table, counted from 1. */
export function Pager({
  at,
  count,
  onChange,
}: {
  at: number;
  count: number;
  onChange(at: number): void;
}): ReactNode {
  if (count < 2) return null;
  return (
    <div className="flex items-center gap-2 text-muted">
      <Button
        look="quiet"
        icon={ChevronLeft}
        aria-label="Previous label"
        disabled={at <= 1}
        onClick={() => onChange(at - 1)}
      />
      <Input
        label="Show label"
        hideLabel
        type="number"
        min={1}
        max={count}
        value={at}
        onFocus={({ target }) => target.select()}
        onChange={(text) => onChange(Math.min(count, Math.max(1, Math.floor(Number(text)))))}
        className="w-20 text-ink"
      />
      of {count.toLocaleString("en")}
      <Button
        look="quiet"
        icon={ChevronRight}
        aria-label="Next label"
        disabled={at >= count}
        onClick={() => onChange(at + 1)}
      />
    </div>
  );
}
