import { keepPreviousData } from "@tanstack/react-query";
import { DoorClosed, DoorOpen, Tag } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "../api";
import { LabelPicture, sizeOf } from "../print/label-picture";
import { Button } from "../ui/button";
import { Card, Section } from "../ui/layout";
import { Empty, Loaded } from "../ui/states";
import { When } from "../ui/words";
import { LoadedRoll, useModel } from "./roll-select";
import type { Printer } from "./state";

export function VirtualOutput({ printer, limit }: { printer: Printer; limit: number }): ReactNode {
  const output = api.printers.output.useQuery(
    { id: printer.id, limit },
    { placeholderData: keepPreviousData },
  );
  return (
    <Section
      title="Out of the printer"
      description="Decoded from the bytes that the virtual printer received."
    >
      <Loaded query={output} empty={<Empty icon={Tag} title="Nothing has come out since the hub started" />}>
        {(labels) => (
          <ul className="flex flex-wrap items-end gap-5 rounded-xl bg-sunken p-5">
            {labels.map((label) => (
              <li key={label.number} className="grid max-w-full grid-cols-1 gap-2">
                <LabelPicture
                  picture={label}
                  alt={`Printed label ${label.number}`}
                  pixelsPerMm={3.5}
                  maxHeight={180}
                />
                <p className="text-xs text-muted">
                  {sizeOf(label)} · <When iso={label.printed_at} />
                </p>
              </li>
            ))}
          </ul>
        )}
      </Loaded>
    </Section>
  );
}

export function VirtualControls({ printer: { id, model, status } }: { printer: Printer }): ReactNode {
  const handle = api.printers.handleVirtual.useMutation();
  const open = status.errors.includes("printer_cover_open");
  const hasCover = useModel(model)?.reports_cover;
  return (
    <Section title="Try it out" description="See what the hub does when something goes wrong.">
      <Card className="flex flex-wrap items-end gap-3">
        <LoadedRoll
          modelId={model}
          unset={open ? "Not seen while the cover is open" : "No roll"}
          loaded={status.media}
          onLoad={(media) => handle.mutate({ id, media })}
        />
        {hasCover && (
          <Button
            icon={open ? DoorClosed : DoorOpen}
            onClick={() => handle.mutate({ id, cover_open: !open })}
          >
            {open ? "Close the cover" : "Open the cover"}
          </Button>
        )}
      </Card>
    </Section>
  );
}
