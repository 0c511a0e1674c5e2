import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { api, inForm } from "../api";
import { LabelPicture, sizeOf } from "../print/label-picture";
import { Button, buttonClass } from "../ui/button";
import { Actions, Dialog } from "../ui/dialog";
import { Link } from "../ui/link";
import { ErrorNotice, Loading } from "../ui/states";
import { counted } from "../ui/words";
import type { Template } from "./design";
import { sendFile } from "./files";

export const DESIGN_FILES = ".lbx,.label,.dymo";

export const isDesign = ({ name }: File): boolean =>
  DESIGN_FILES.split(",").some((end) => name.toLowerCase().endsWith(end));

interface Imported {
  template: Template;
  warnings: { message: string }[];
}

interface Importing {
  start(file: File): void;
  busy: boolean;
  dialog: ReactNode;
}

/** Imports an export, or another program's design. `onImported` is for a page that goes on to print it itself. */
export function useImporting(onImported?: (template: Template) => void): Importing {
  const utils = api.useUtils();
  const exported = useMutation({
    mutationFn: (file: File) => sendFile("/api/templates/import", file),
    onSuccess: () => toast.success("The template is imported"),
  });
  const design = useMutation({
    ...inForm,
    mutationFn(file: File): Promise<Imported> {
      const body = new FormData();
      body.set("file", file);
      return sendFile("/api/templates/import/design", body);
    },
    async onSuccess({ template }) {
      await utils.templates.list.invalidate();
      onImported?.(template);
    },
  });
  const { data, error, variables: file, reset } = design;
  return {
    start: (one) => (/\.json$/i.test(one.name) ? exported.mutate(one) : design.mutate(one)),
    busy: exported.isPending || design.isPending,
    dialog: file && (
      <Dialog
        wide
        title={
          data
            ? `${data.template.name} is imported`
            : error
              ? `${file.name} was not imported`
              : `Importing ${file.name}`
        }
        onClose={reset}
      >
        {data ? (
          <Outcome {...data} onUse={onImported && reset} />
        ) : error ? (
          <ErrorNotice error={error} />
        ) : (
          <Loading />
        )}
      </Dialog>
    ),
  };
}

function Outcome({ template: { id, key }, warnings, onUse }: Imported & { onUse?: () => void }): ReactNode {
  const picture = api.templates.sample.useQuery({ id }).data?.picture;
  return (
    <>
      <div className="grid min-h-36 grid-cols-1 content-center justify-items-center gap-3 rounded-xl bg-sunken p-4">
        {picture && (
          <>
            <LabelPicture picture={picture} alt="The imported label" maxHeight={200} />
            <p className="text-center text-xs text-muted">
              {sizeOf(picture)} on {picture.media_name}
            </p>
          </>
        )}
      </div>
      {warnings.length > 0 && (
        <section aria-label="Changes">
          <h3 className="font-medium">{counted(warnings.length, "thing")} had to change</h3>
          <ul
            tabIndex={0}
            className="mt-2 grid max-h-56 list-disc gap-1 overflow-y-auto pl-5 wrap-anywhere text-muted"
          >
            {warnings.map(({ message }) => (
              <li key={message}>{message}</li>
            ))}
          </ul>
        </section>
      )}
      <Actions>
        <Link href={`/templates/${id}`} className={buttonClass()}>
          Edit
        </Link>
        {onUse ? (
          <Button look="primary" onClick={onUse}>
            Use it
          </Button>
        ) : (
          <Link href={`/?template=${key}`} className={buttonClass("primary")}>
            Use it
          </Link>
        )}
      </Actions>
    </>
  );
}
