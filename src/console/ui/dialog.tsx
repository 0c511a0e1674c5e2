import clsx from "clsx";
import { X } from "lucide-react";
import { Dialog as Radix } from "radix-ui";
import { type ReactNode, useState } from "react";
import { Button } from "./button";
import { FormBody, Input } from "./fields";
import { ErrorNotice } from "./states";

interface DialogProps {
  title: string;
  description?: ReactNode;
  wide?: boolean;
  /** A click beside it does not close it. */
  sticky?: boolean;
  onClose(): void;
  children: ReactNode;
}

/** Open for as long as it is rendered, so its form starts afresh each time. */
export function Dialog({ title, description, wide, sticky, onClose, children }: DialogProps): ReactNode {
  const [opener] = useState(() => document.activeElement);
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-40 grid grid-cols-1 items-end justify-items-center overflow-y-auto bg-black/45 pt-8 sm:items-start sm:p-6 sm:pt-[8vh]">
          <Radix.Content
            {...(!description && { "aria-describedby": undefined })}
            onInteractOutside={(event) => sticky && event.preventDefault()}
            onCloseAutoFocus={() => opener instanceof HTMLElement && opener.focus()}
            className={clsx(
              "relative grid w-full grid-cols-1 gap-5 rounded-t-2xl border bg-surface p-5 shadow-2xl outline-none sm:rounded-2xl sm:p-6",
              wide ? "sm:max-w-2xl" : "sm:max-w-lg",
            )}
          >
            <div className="pr-8">
              <Radix.Title className="text-base font-semibold wrap-anywhere">{title}</Radix.Title>
              {description && (
                <Radix.Description className="mt-1 text-muted">{description}</Radix.Description>
              )}
            </div>
            {children}
            <Button
              look="quiet"
              icon={X}
              aria-label="Close"
              onClick={onClose}
              className="absolute top-3 right-3"
            />
          </Radix.Content>
        </Radix.Overlay>
      </Radix.Portal>
    </Radix.Root>
  );
}

export function Actions({ children }: { children: ReactNode }): ReactNode {
  return <div className="flex flex-wrap justify-end gap-2 pt-1">{children}</div>;
}

interface FormDialogProps extends Omit<DialogProps, "children"> {
  action: string;
  danger?: boolean;
  /** The mutation that `onSubmit` starts. */
  state: { isPending: boolean; error: { message: string } | null };
  onSubmit(): void;
  children?: ReactNode;
}

/** Without children it asks before a destructive action. */
export function FormDialog({
  action,
  danger,
  state,
  onSubmit,
  children,
  ...dialog
}: FormDialogProps): ReactNode {
  return (
    <Dialog sticky={Boolean(children)} {...dialog}>
      <FormBody onSubmit={onSubmit}>
        {children}
        <ErrorNotice error={state.error} />
        <Actions>
          <Button onClick={dialog.onClose}>Cancel</Button>
          <Button type="submit" look={danger ? "danger" : "primary"} busy={state.isPending}>
            {action}
          </Button>
        </Actions>
      </FormBody>
    </Dialog>
  );
}

/** Holds the one dialog that a page has open. */
export function useDialog(): { dialog: ReactNode; open(dialog: ReactNode): void; close(): void } {
  const [dialog, open] = useState<ReactNode>(null);
  return { dialog, open, close: () => open(null) };
}

interface ConfirmProps extends Pick<FormDialogProps, "title" | "description" | "action" | "onClose"> {
  run(): Promise<unknown>;
}

/** Asks first. A failure has its toast, and leaves the dialog open. */
export function Confirm({ run, ...dialog }: ConfirmProps): ReactNode {
  const [isPending, setPending] = useState(false);
  function submit(): void {
    setPending(true);
    run().then(dialog.onClose, () => setPending(false));
  }
  return <FormDialog {...dialog} danger state={{ isPending, error: null }} onSubmit={submit} />;
}

/** Asks for one name. Start the mutation behind `save` with `inForm`. */
export function NameDialog({
  name = "",
  save,
  ...dialog
}: Pick<DialogProps, "title" | "onClose"> & {
  name?: string;
  save(name: string): Promise<unknown>;
}): ReactNode {
  const [value, setValue] = useState(name);
  const [state, setState] = useState<FormDialogProps["state"]>({ isPending: false, error: null });
  function submit(): void {
    setState({ isPending: true, error: null });
    save(value).then(dialog.onClose, (error: Error) => setState({ isPending: false, error }));
  }
  return (
    <FormDialog {...dialog} action="Save" state={state} onSubmit={submit}>
      <Input label="Name" required maxLength={100} value={value} onChange={setValue} />
    </FormDialog>
  );
}
