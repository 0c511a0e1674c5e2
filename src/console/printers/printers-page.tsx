"use client";

import { Plus, Printer } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "../api";
import { useCan, useMe } from "../shell/me";
import { Button } from "../ui/button";
import { useDialog } from "../ui/dialog";
import { Page, Row, Rows } from "../ui/layout";
import { Badge, Empty, Loaded } from "../ui/states";
import { PrinterForm } from "./printer-form";
import { addressOf, PrinterBadge, rollOf } from "./state";

export function PrintersPage(): ReactNode {
  const printers = api.printers.list.useQuery({ limit: 1000 });
  const { dialog, open, close } = useDialog();
  const [can, { role }] = [useCan(), useMe()];
  const mayAdd = can("printers:write") && (role ?? "admin") === "admin";
  // The form starts from the printers that there are.
  const add = mayAdd && printers.data && (
    <Button look="primary" icon={Plus} onClick={() => open(<PrinterForm onClose={close} />)}>
      Add a printer
    </Button>
  );
  const empty = (
    <Empty icon={Printer} title="No printers">
      {mayAdd ? "Add one on your network or on USB." : "Ask an admin to share one with you."}
    </Empty>
  );
  return (
    <Page title="Printers" actions={add}>
      <Loaded query={printers} empty={empty}>
        {(list) => (
          <Rows>
            {list.map((printer) => (
              <Row
                key={printer.id}
                href={`/printers/${printer.id}`}
                title={printer.name}
                badges={printer.is_default && <Badge>Default</Badge>}
                details={[printer.model, rollOf(printer), addressOf(printer)]}
                end={<PrinterBadge printer={printer} />}
              >
                {printer.status.message && <p className="text-[13px] text-warn">{printer.status.message}</p>}
              </Row>
            ))}
          </Rows>
        )}
      </Loaded>
      {dialog}
    </Page>
  );
}
