import { ChevronLeft, ChevronRight, Printer as PrinterIcon } from "lucide-react";
import type { ReactNode } from "react";
import type { Outputs } from "../api";
import { type Printer, useCanOn } from "../printers/state";
import { Button } from "../ui/button";
import { FormBody, Input, Select } from "../ui/fields";
import { Card } from "../ui/layout";
import { ErrorNotice, Notice } from "../ui/states";

export type Template = Outputs["templates"]["byId"];

/** The form beside its preview, which on a phone comes first. */
export function FormAndPreview({
  preview,
  onSubmit,
  children,
}: {
  preview: ReactNode;
  onSubmit(): void;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="grid grid-cols-1 items-start gap-4 lg:grid-cols-[minmax(0,2fr)_minmax(0,3fr)] lg:gap-6">
      <div className="grid grid-cols-1 gap-4 lg:sticky lg:top-8 lg:order-last">{preview}</div>
      <Card>
        <FormBody onSubmit={onSubmit}>{children}</FormBody>
      </Card>
    </div>
  );
}

export interface TemplateChoice {
  templates: Template[];
  template: Template | undefined;
  onChoose(key: string): void;
}

export function TemplateSelect({ templates, template, onChoose }: TemplateChoice): ReactNode {
  return (
    <Select label="Template" value={template?.key} onChange={onChoose}>
      {templates.map(({ key, name }) => (
        <option key={key} value={key}>
          {name}
        </option>
      ))}
    </Select>
  );
}

interface PrintButtonProps {
  printer: Printer;
  state: { isPending: boolean; error: { message: string } | null };
  disabled: boolean;
  copies: string;
  onCopies(copies: string): void;
  children?: ReactNode;
}

export function PrintButton({
  printer,
  state,
  disabled,
  copies,
  onCopies,
  children = "Print",
}: PrintButtonProps): ReactNode {
  const can = useCanOn(printer);
  return (
    <>
      {printer.status.message && (
        <Notice>{printer.status.message} A job sent now waits, and goes on by itself.</Notice>
      )}
      <ErrorNotice error={state.error} />
      {can("labels:print") ? (
        <div className="flex items-end gap-3">
          <Input
            label="Copies"
            type="number"
            min={1}
            max={100}
            required
            value={copies}
            onChange={onCopies}
            className="w-20"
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
    </>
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
