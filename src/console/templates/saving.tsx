import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { api, inForm, messageOf } from "../api";
import { Button } from "../ui/button";
import { Actions, Dialog } from "../ui/dialog";
import type { Design, Template } from "./design";

interface Saving {
  unsaved: boolean;
  isPending: boolean;
  save(): void;
  /** Asks what to do when somebody else has saved in the meantime. */
  question: ReactNode;
}

export function useSaving(template: Template, design: Design): Saving {
  const [stored, setStored] = useState({ design, at: template.updated_at });
  const [clashed, setClashed] = useState(false);
  const { mutate, isPending } = api.templates.update.useMutation(inForm);
  const unsaved = JSON.stringify(design) !== JSON.stringify(stored.design);

  function send(over: string | null): void {
    setClashed(false);
    mutate(
      { ...design, id: template.id, if_updated_at: over ?? undefined },
      {
        onSuccess: ({ updated_at }) => setStored({ design, at: updated_at }),
        onError(error) {
          if (error.data?.error_code === "changed_meanwhile") setClashed(true);
          else toast.error(messageOf(error));
        },
      },
    );
  }

  const question = clashed && (
    <Dialog
      title="Somebody else has saved this template"
      description="It was changed after you opened it. Open it in another tab to see how, or put your design in its place."
      onClose={() => setClashed(false)}
    >
      <Actions>
        <Button onClick={() => setClashed(false)}>Cancel</Button>
        <Button look="danger" onClick={() => send(null)}>
          Replace with mine
        </Button>
      </Actions>
    </Dialog>
  );
  return { unsaved, isPending, question, save: () => void (unsaved && !isPending && send(stored.at)) };
}
