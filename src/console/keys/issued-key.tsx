import type { ReactNode } from "react";
import { api } from "../api";
import { useCan } from "../shell/me";
import { Button } from "../ui/button";
import { CopyBox } from "../ui/copy";
import { Actions, Dialog } from "../ui/dialog";

export interface Issued {
  plaintext: string;
  scopes: string[];
  allowed_printer_ids: string[];
}

/** Shows a new secret, which the hub cannot do a second time. */
export function IssuedKey({ issued, onClose }: { issued: Issued; onClose(): void }): ReactNode {
  const { plaintext, scopes, allowed_printer_ids: allowed } = issued;
  const all = api.printers.list.useQuery({ limit: 1000 }, { enabled: useCan()("printers:read") }).data ?? [];
  const printers = all.filter(({ id }) => allowed.length === 0 || allowed.includes(id));
  const printer = (printers.find(({ is_default }) => is_default) ?? printers[0])?.slug;
  const header = `-H "X-Label-Hub-Key: ${plaintext}"`;
  const body = JSON.stringify({ printer, template_id: "text", data: { text: "Hello" } });
  const curl = scopes.some((scope) => ["print", "admin", "labels:print", "labels:*"].includes(scope))
    ? `curl ${location.origin}/api/print \\\n  ${header} \\\n  -H "Content-Type: application/json" \\\n  -d '${body}'`
    : `curl ${location.origin}/api/whoami \\\n  ${header}`;
  return (
    <Dialog
      title="Copy your key"
      description="It is shown this once. If you lose it, rotate the key."
      wide
      sticky
      onClose={onClose}
    >
      <CopyBox label="Key" text={plaintext} />
      <CopyBox label="Try it" text={curl} />
      <Actions>
        <Button look="primary" onClick={onClose}>
          Done
        </Button>
      </Actions>
    </Dialog>
  );
}
