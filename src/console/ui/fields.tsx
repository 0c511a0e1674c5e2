import clsx from "clsx";
import { ChevronDown, ChevronRight } from "lucide-react";
import { type ComponentProps, type ReactNode, useId, useState } from "react";

// 16 px on a phone, where a smaller font makes the browser zoom in.
const CONTROL =
  "w-full min-w-0 rounded-lg border border-line-strong bg-surface px-3 text-base shadow-xs placeholder:text-muted/80 focus-visible:outline-offset-0 disabled:opacity-60 sm:text-sm";

interface Labelled {
  label: string;
  hint?: ReactNode;
  hideLabel?: boolean;
  className?: string;
}

function Field({
  label,
  hint,
  hideLabel,
  className,
  control,
}: Labelled & { control(props: { id: string; "aria-describedby"?: string }): ReactNode }): ReactNode {
  const id = useId();
  return (
    <div className={clsx("grid min-w-0 content-start gap-1.5", className)}>
      <label htmlFor={id} className={hideLabel ? "sr-only" : "font-medium"}>
        {label}
      </label>
      {control({ id, "aria-describedby": hint ? `${id}-hint` : undefined })}
      {hint && (
        <p id={`${id}-hint`} className="text-xs text-muted">
          {hint}
        </p>
      )}
    </div>
  );
}

type Props<Tag extends "input" | "textarea" | "select"> = Labelled &
  Omit<ComponentProps<Tag>, "onChange"> & { onChange(value: string): void };

export function Input({ label, hint, hideLabel, className, onChange, ...rest }: Props<"input">): ReactNode {
  return (
    <Field
      {...{ label, hint, hideLabel, className }}
      control={(ids) => (
        <input
          {...ids}
          {...rest}
          onChange={({ target }) => onChange(target.value)}
          className={clsx(CONTROL, "h-10 sm:h-9")}
        />
      )}
    />
  );
}

export function Textarea({
  label,
  hint,
  hideLabel,
  className,
  onChange,
  ...rest
}: Props<"textarea">): ReactNode {
  return (
    <Field
      {...{ label, hint, hideLabel, className }}
      control={(ids) => (
        <textarea
          rows={3}
          {...ids}
          {...rest}
          onChange={({ target }) => onChange(target.value)}
          className={clsx(CONTROL, "py-2")}
        />
      )}
    />
  );
}

export function Select({ label, hint, hideLabel, className, onChange, ...rest }: Props<"select">): ReactNode {
  return (
    <Field
      {...{ label, hint, hideLabel, className }}
      control={(ids) => (
        <div className="relative min-w-0">
          <select
            {...ids}
            {...rest}
            onChange={({ target }) => onChange(target.value)}
            className={clsx(CONTROL, "h-10 appearance-none truncate pr-9 sm:h-9")}
          />
          <ChevronDown className="pointer-events-none absolute top-1/2 right-3 size-4 -translate-y-1/2 text-muted" />
        </div>
      )}
    />
  );
}

interface CheckProps extends Omit<ComponentProps<"input">, "onChange"> {
  label: ReactNode;
  hint?: ReactNode;
  onChange(checked: boolean): void;
}

/** A checkbox, or with `type="radio"` a radio button. */
export function Check({ label, hint, onChange, ...rest }: CheckProps): ReactNode {
  return (
    <label className="flex min-h-6 items-start gap-2.5 has-disabled:opacity-60">
      <input
        type="checkbox"
        {...rest}
        onChange={({ target }) => onChange(target.checked)}
        className="mt-0.5 size-4 shrink-0 accent-accent"
      />
      <span className="min-w-0 wrap-anywhere">
        {label}
        {hint && <span className="block text-xs text-muted">{hint}</span>}
      </span>
    </label>
  );
}

export function Group({ label, hint, children, className }: Labelled & { children: ReactNode }): ReactNode {
  return (
    <fieldset className="min-w-0">
      <legend className="mb-2 font-medium">{label}</legend>
      <div className={clsx("grid gap-2", className)}>{children}</div>
      {hint && <p className="mt-1.5 text-xs text-muted">{hint}</p>}
    </fieldset>
  );
}

interface ChecksProps<Value> extends Labelled {
  options: readonly { value: Value; label: ReactNode; hint?: ReactNode }[];
  value: readonly Value[];
  onChange(value: Value[]): void;
}

export function Checks<Value extends string>({
  options,
  value,
  onChange,
  ...group
}: ChecksProps<Value>): ReactNode {
  return (
    <Group {...group}>
      {options.map(({ value: one, ...words }) => (
        <Check
          key={one}
          {...words}
          checked={value.includes(one)}
          onChange={(on) => onChange(on ? [...value, one] : value.filter((other) => other !== one))}
        />
      ))}
    </Group>
  );
}

/** Fields that most people can leave alone. */
export function More({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <details className="group" onInvalidCapture={({ currentTarget }) => (currentTarget.open = true)}>
      <summary className="flex w-fit list-none items-center gap-1 rounded py-1 font-medium text-muted hover:text-ink">
        <ChevronRight className="size-4 transition group-open:rotate-90" />
        {label}
      </summary>
      <div className="mt-3 grid gap-4">{children}</div>
    </details>
  );
}

export interface Form<Values> {
  values: Values;
  set(changes: Partial<Values>): void;
  /** The props that tie a control to one value. */
  bind<Name extends keyof Values>(name: Name): { value: Values[Name]; onChange(value: Values[Name]): void };
}

export function useForm<Values extends object>(initial: Values): Form<Values> {
  const [values, setValues] = useState(initial);
  return {
    values,
    set: (changes) => setValues((before) => ({ ...before, ...changes })),
    bind: (name) => ({
      value: values[name],
      onChange: (value) => setValues((before) => ({ ...before, [name]: value })),
    }),
  };
}

/** An empty number field means "none". */
export function numberOrNull(text: string): number | null {
  return text.trim() === "" ? null : Number(text);
}

/** A form that stays on the page. Ctrl or Cmd with Enter submits it from a text area too. */
export function FormBody({ onSubmit, children }: { onSubmit(): void; children: ReactNode }): ReactNode {
  return (
    <form
      className="grid grid-cols-1 gap-4"
      onKeyDown={(event) => {
        if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
        event.preventDefault();
        event.currentTarget.querySelector<HTMLElement>("[type=submit]")?.click();
      }}
      onSubmit={(event) => {
        event.preventDefault();
        // React passes events up through portals, to the form that opened a dialog.
        event.stopPropagation();
        onSubmit();
      }}
    >
      {children}
    </form>
  );
}
