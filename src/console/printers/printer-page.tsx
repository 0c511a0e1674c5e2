"use client";

import { ListChecks, Pause, Play, Share2, Tag } from "lucide-react";
import { useParams, useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { ShareDialog } from "../access/share-dialog";
import { api } from "../api";
import { JobList } from "../jobs/job-list";
import { Button } from "../ui/button";
import { Confirm, useDialog } from "../ui/dialog";
import { Card, Facts, Page, Section } from "../ui/layout";
import { Menu } from "../ui/menu";
import { Empty, Loaded, Notice } from "../ui/states";
import { adjustmentsOf } from "./adjustments";
import { Doors } from "./doors";
import { PrinterForm } from "./printer-form";
import { LoadedRoll, useModel } from "./roll-select";
import { addressOf, type Printer, PrinterBadge, rollOf, useCanOn } from "./state";
import { VirtualControls, VirtualOutput } from "./virtual";

export function PrinterPage(): ReactNode {
  const { id } = useParams<{ id: string }>();
  const query = api.printers.byId.useQuery({ id });
  return <Loaded query={query}>{(printer) => <Details printer={printer} />}</Loaded>;
}

function PrinterActions({ printer }: { printer: Printer }): ReactNode {
  const { id, name, paused } = printer;
  const [can, router] = [useCanOn(printer), useRouter()];
  const { dialog, open, close } = useDialog();
  const print = api.labels.print.useMutation({
    onSuccess: () => toast.success("The test label is in the queue"),
  });
  const [pause, resume] = [api.printers.pause.useMutation(), api.printers.resume.useMutation()];
  const feed = api.printers.feed.useMutation({ onSuccess: () => toast.success("The feed is in the queue") });
  const clear = api.printers.clearQueue.useMutation();
  const remove = api.printers.remove.useMutation({ onSuccess: () => router.replace("/printers") });
  const clearing = (
    <Confirm
      title="Clear the queue?"
      description="Every waiting job is cancelled. One that is printing goes on."
      action="Clear queue"
      run={() => clear.mutateAsync({ id })}
      onClose={close}
    />
  );
  const removing = (
    <Confirm
      title={`Remove ${name}?`}
      description="Its open jobs are cancelled. Past jobs stay in the list."
      action="Remove"
      run={() => remove.mutateAsync({ id })}
      onClose={close}
    />
  );
  return (
    <>
      {can("labels:print") && (
        <Button
          icon={Tag}
          busy={print.isPending}
          onClick={() => print.mutate({ printer: id, template_id: "text", data: { text: "Label Hub test" } })}
        >
          Test label
        </Button>
      )}
      {can("printers:control") && (
        <Button icon={paused ? Play : Pause} onClick={() => (paused ? resume : pause).mutate({ id })}>
          {paused ? "Resume" : "Pause"}
        </Button>
      )}
      {can("grants:write") && (
        <Button
          icon={Share2}
          onClick={() => open(<ShareDialog type="printer" id={id} name={name} onClose={close} />)}
        >
          Share
        </Button>
      )}
      <Menu
        label="More actions"
        look="plain"
        items={[
          can("printers:write") && {
            label: "Settings",
            run: () => open(<PrinterForm printer={printer} onClose={close} />),
          },
          can("labels:print") && { label: "Feed and cut", run: () => feed.mutate({ id }) },
          can("printers:control") && { label: "Clear queue", run: () => open(clearing) },
          can("printers:write") && { label: "Remove", danger: true, run: () => open(removing) },
        ]}
      />
      {dialog}
    </>
  );
}

function Jobs({ printer: { id } }: { printer: Printer }): ReactNode {
  const queue = api.printers.queue.useQuery({ id, limit: 30 });
  const latest = api.jobs.list.useQuery({ printer_id: id, limit: 5 });
  const waiting = queue.data?.length !== 0;
  return (
    <Section title={waiting ? "Queue" : "Latest jobs"}>
      <JobList
        query={waiting ? queue : latest}
        empty={<Empty icon={ListChecks} title="Nothing has been printed here yet" />}
      />
    </Section>
  );
}

/** For a printer that cannot tell which roll it holds. */
function RollControls({ printer: { id, model, media } }: { printer: Printer }): ReactNode {
  const update = api.printers.update.useMutation();
  return (
    <Section
      title="Changed the roll?"
      description="This printer cannot tell which one it holds, so say it here."
    >
      <Card className="flex">
        <LoadedRoll modelId={model} loaded={media} onLoad={(media) => update.mutate({ id, media })} />
      </Card>
    </Section>
  );
}

function Details({ printer }: { printer: Printer }): ReactNode {
  const can = useCanOn(printer);
  const { status } = printer;
  const virtual = printer.connection.type === "virtual";
  const isTold = useModel(printer.model)?.reports_media === false;
  const facts = {
    Model: printer.model ?? "Not known yet",
    Roll: rollOf(printer) ?? (status.reported ? "None detected" : "Not known yet"),
    "Labels left": status.labels_left?.toLocaleString(),
    Connection: addressOf(printer),
    Adjusted: adjustmentsOf(printer),
    Slug: <code>{printer.slug}</code>,
    Status:
      status.online && !status.reported && "The printer reports none, so its labels cannot be confirmed.",
  };
  return (
    <Page
      title={printer.name}
      badge={<PrinterBadge printer={printer} />}
      back={{ href: "/printers", label: "Printers" }}
      actions={<PrinterActions printer={printer} />}
    >
      {status.message && <Notice>{status.message} Waiting jobs then go on by themselves.</Notice>}
      <Card>
        <Facts facts={facts} />
      </Card>
      <Doors printer={printer} />
      {virtual && can("printers:control") && <VirtualControls printer={printer} />}
      {!virtual && isTold && can("printers:write") && <RollControls printer={printer} />}
      {can("jobs:read") && <Jobs printer={printer} />}
      {virtual && can("jobs:read") && <VirtualOutput printer={printer} limit={12} />}
    </Page>
  );
}
