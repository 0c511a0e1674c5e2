import clsx from "clsx";
import type { LucideIcon } from "lucide-react";
import { ToggleGroup } from "radix-ui";
import { type ComponentProps, type ReactNode, useRef, useState } from "react";
import { Button } from "../ui/button";
import { Input, Select } from "../ui/fields";
import { CARD } from "../ui/layout";

export function Panel({
  title,
  actions,
  children,
}: {
  title: string;
  actions?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <section aria-label={title} className={clsx(CARD, "grid min-w-0 grid-cols-1 content-start gap-3 p-4")}>
      <div className="flex h-6 items-center justify-between">
        <h2 className="font-semibold">{title}</h2>
        <div className="-mr-2 flex">{actions}</div>
      </div>
      {children}
    </section>
  );
}

interface NumberProps {
  label: string;
  value: number;
  min: number;
  max: number;
  onChange(value: number): void;
}

/** What is typed stays as it is, and counts as soon as it is a number in range. */
export function NumberField({ value, onChange, ...rest }: NumberProps): ReactNode {
  const [typed, setTyped] = useState<{ text: string; value: number }>();
  function type(text: string): void {
    const number = Number(text);
    const valid = text.trim() !== "" && number >= rest.min && number <= rest.max;
    setTyped({ text, value: valid ? number : value });
    if (valid) onChange(number);
  }
  return (
    <Input
      {...rest}
      type="number"
      step="any"
      value={typed?.value === value ? typed.text : value}
      onChange={type}
      onBlur={() => setTyped(undefined)}
      className="[&_input]:[appearance:textfield] [&_input]:px-1.5 [&_input::-webkit-inner-spin-button]:appearance-none"
    />
  );
}

interface ChoiceProps<Value> {
  label: string;
  value: Value;
  options: readonly (readonly [value: Value, name: string, icon?: LucideIcon])[];
  onChange(value: Value): void;
}

export function Choice<Value extends string | number>({
  options,
  value,
  onChange,
  label,
}: ChoiceProps<Value>): ReactNode {
  return (
    <Select
      label={label}
      value={value}
      onChange={(chosen) => onChange(options.find(([one]) => String(one) === chosen)?.[0] ?? value)}
    >
      {options.map(([one, name]) => (
        <option key={one} value={one}>
          {name}
        </option>
      ))}
    </Select>
  );
}

export const SEGMENTS = "flex min-w-0 flex-1 rounded-lg bg-sunken p-0.5";
export const SEGMENT =
  "grid h-9 min-w-0 flex-1 place-items-center rounded-md font-medium text-muted hover:text-ink aria-checked:bg-surface aria-checked:text-ink aria-checked:shadow-xs aria-pressed:bg-surface aria-pressed:text-ink aria-pressed:shadow-xs sm:h-8";

/** A few options side by side. */
export function Segments<Value extends string | number>({
  label,
  options,
  value,
  onChange,
}: ChoiceProps<Value>): ReactNode {
  return (
    <ToggleGroup.Root
      type="single"
      role="radiogroup"
      aria-label={label}
      value={String(value)}
      onValueChange={(chosen) => onChange(options.find(([one]) => String(one) === chosen)?.[0] ?? value)}
      className={SEGMENTS}
    >
      {options.map(([one, name, Icon]) => (
        <ToggleGroup.Item key={one} value={String(one)} aria-label={name} title={name} className={SEGMENT}>
          {Icon ? <Icon className="size-4" /> : name}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  );
}

export function FileButton({
  accept,
  onFile,
  ...button
}: ComponentProps<typeof Button> & { accept: string; onFile(file: File): void }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...button} onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        hidden
        accept={accept}
        onChange={({ target }) => {
          const [file] = target.files ?? [];
          if (file) onFile(file);
          target.value = "";
        }}
      />
    </>
  );
}
