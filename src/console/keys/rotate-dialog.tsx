import { type ReactNode, useState } from "react";
import { api, inForm } from "../api";
import { FormDialog } from "../ui/dialog";
import { Select } from "../ui/fields";
import { IssuedKey } from "./issued-key";

const GRACES = { "At once": 0, "In an hour": 3600, "In a day": 86_400, "In a week": 7 * 86_400 };

export function RotateDialog({ id, onClose }: { id: string; onClose(): void }): ReactNode {
  const [grace, setGrace] = useState("0");
  const rotate = api.keys.rotate.useMutation({ ...inForm, gcTime: 0 });
  if (rotate.data) return <IssuedKey issued={rotate.data} onClose={onClose} />;
  return (
    <FormDialog
      title="Rotate this key"
      description="It gets a new secret, and keeps its settings and its history."
      action="Rotate key"
      state={rotate}
      onSubmit={() => rotate.mutate({ id, grace_seconds: Number(grace) })}
      onClose={onClose}
    >
      <Select label="The old secret stops working" value={grace} onChange={setGrace}>
        {Object.entries(GRACES).map(([label, seconds]) => (
          <option key={seconds} value={seconds}>
            {label}
          </option>
        ))}
      </Select>
    </FormDialog>
  );
}
