import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from "react";
import { toast } from "sonner";
import { api, inForm, messageOf } from "../api";
import { useDraft } from "../shell/drafts";
import { Button } from "../ui/button";
import { Actions, Dialog } from "../ui/dialog";
import { Notice } from "../ui/states";
import { type Design, designOf, type Template } from "./design";
import { type History, useHistory } from "./history";

/** A design, and the `updated_at` of the template that it started from. */
interface Version {
  design: Design;
  at: Template["updated_at"];
}

interface Saving {
  history: History<Design>;
  unsaved: boolean;
  isPending: boolean;
  save(): void;
  /** Tells of a draft that was brought back, and asks what to do when somebody else has saved in the meantime. */
  notices: ReactNode;
}

/** Elements get new ids each time that a template is opened. */
const contentOf = (design: Design): string =>
  JSON.stringify(design, (name, value: unknown) => (name === "id" ? undefined : value));

/** The design that is being edited. Until it is saved, it is kept as a draft. */
export function useSaving(template: Template): Saving {
  const [draft, setDraft] = useDraft<Version>(`design ${template.id}`, "typed");
  const [stored, setStored] = useState<Version>(() => ({
    design: designOf(template),
    at: template.updated_at,
  }));
  const [restored, setRestored] = useState(draft);
  const history = useHistory(restored?.design ?? stored.design);
  const [clashed, setClashed] = useState(false);
  const { mutateAsync, isPending } = api.templates.update.useMutation(inForm);
  const design = history.value;
  const unsaved = contentOf(design) !== contentOf(stored.design);
  if (restored && !unsaved) setRestored(undefined);
  const { at } = restored ?? stored;

  // A tab that has changed nothing leaves another tab's draft alone.
  const drafted = useRef(draft !== undefined);
  useEffect(() => {
    if (unsaved || drafted.current) setDraft(unsaved ? { design, at } : undefined);
    drafted.current = unsaved;
  }, [unsaved, design, at, setDraft]);
  const onLeave = useEffectEvent(() => {
    if (unsaved && !isPending)
      toast(`${template.name} is not saved`, {
        description: "Your changes wait in this browser until you open it again.",
      });
  });
  useEffect(() => () => onLeave(), []);

  function send(over: string | null): void {
    setClashed(false);
    mutateAsync({ ...design, id: template.id, if_updated_at: over ?? undefined }).then(
      ({ updated_at }) => {
        setStored({ design, at: updated_at });
        setRestored(undefined);
        // The page may have been left by now.
        setDraft((kept) => (kept && kept.design !== design ? { ...kept, at: updated_at } : undefined));
      },
      (error: Error & { data?: { error_code?: string } }) => {
        if (error.data?.error_code === "changed_meanwhile") setClashed(true);
        else toast.error(messageOf(error));
      },
    );
  }

  const notices = (
    <>
      {restored && (
        <Notice tone={at === stored.at ? "accent" : "warn"}>
          Your unsaved changes are back.{" "}
          {at !== stored.at && "Somebody has saved this template since, and you do not see their changes. "}
          <button
            type="button"
            className="font-medium underline"
            onClick={() => history.change(() => stored.design)}
          >
            Discard mine
          </button>
        </Notice>
      )}
      {clashed && (
        <Dialog
          title="Somebody else has saved this template"
          description="It was changed after you began. Reload to choose between the two, or put your design in its place."
          onClose={() => setClashed(false)}
        >
          <Actions>
            <Button onClick={() => setClashed(false)}>Cancel</Button>
            <Button look="danger" onClick={() => send(null)}>
              Replace with mine
            </Button>
          </Actions>
        </Dialog>
      )}
    </>
  );
  return { history, unsaved, isPending, notices, save: () => void (unsaved && !isPending && send(at)) };
}
