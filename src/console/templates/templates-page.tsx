"use client";

import { LayoutTemplate, Plus, Upload } from "lucide-react";
import { type ReactNode, useState } from "react";
import { api, inForm } from "../api";
import { useGallery, usePrinter } from "../print/choices";
import { useModels } from "../print/options";
import { useMediaOptions } from "../printers/media-options";
import { DropFile } from "../ui/drop-file";
import { Button } from "../ui/button";
import { FormDialog, useDialog } from "../ui/dialog";
import { Input, Select } from "../ui/fields";
import { Page, Section } from "../ui/layout";
import { Empty, Loaded } from "../ui/states";
import { slugOf } from "../ui/words";
import { Cards, GalleryCard, TemplateCard } from "./cards";
import { FileButton } from "./controls";
import { CountersSection } from "./counters-section";
import type { Template } from "./design";
import { FontsSection } from "./fonts-section";
import { DESIGN_FILES, useImporting } from "./importing";
import { useMakesTemplates, useOpening } from "./template-menu";

export function TemplatesPage(): ReactNode {
  const writes = useMakesTemplates();
  const templates = api.templates.list.useQuery({ limit: 1000, deprecated: false });
  const { dialog, open, close } = useDialog();
  const importing = useImporting();
  const actions = writes && (
    <>
      <FileButton
        icon={Upload}
        accept={`.json,${DESIGN_FILES}`}
        busy={importing.busy}
        onFile={importing.start}
      >
        Import
      </FileButton>
      <Button look="primary" icon={Plus} onClick={() => open(<NewTemplate onClose={close} />)}>
        New template
      </Button>
    </>
  );
  const cardsOf = (source: Template["source"]): ReactNode[] =>
    (templates.data ?? [])
      .filter((one) => one.source === source)
      .map((one) => <TemplateCard key={one.id} template={one} />);
  const [own, builtIn] = [cardsOf("user"), cardsOf("seed")];
  return (
    <Page title="Templates" actions={actions}>
      <Loaded query={templates}>
        {() =>
          own.length > 0 ? (
            <Cards>{own}</Cards>
          ) : (
            <Empty icon={LayoutTemplate} title="No template of your own yet">
              {writes
                ? "Make a new one, or save a label that you have styled on the Print page."
                : "Those shared with you appear here."}
            </Empty>
          )
        }
      </Loaded>
      <Gallery />
      {builtIn.length > 0 && (
        <Section title="Built in" description="These fit themselves to whatever roll is loaded.">
          <Cards>{builtIn}</Cards>
        </Section>
      )}
      {writes && (
        <div className="grid grid-cols-1 gap-6 lg:grid-cols-2">
          <FontsSection />
          <CountersSection />
        </div>
      )}
      {dialog}
      {importing.dialog}
      {writes && <DropFile hint="Drop a .lbx, .label or .dymo design" onFile={importing.start} />}
    </Page>
  );
}

function Gallery(): ReactNode {
  const { printer } = usePrinter();
  const gallery = useGallery(printer);
  const roll = gallery.data?.[0]?.picture?.media_name;
  return (
    <Section
      title="Gallery"
      description={roll && `Ready to print on ${roll}. They fit themselves to other rolls too.`}
    >
      <Loaded query={gallery}>
        {(all) => (
          <Cards>
            {all.map((entry) => (
              <GalleryCard key={entry.file.key} {...entry} />
            ))}
          </Cards>
        )}
      </Loaded>
    </Section>
  );
}

function NewTemplate({ onClose }: { onClose(): void }): ReactNode {
  const { printer } = usePrinter();
  const examples = api.templates.gallery.useQuery(undefined, { meta: { fixed: true } }).data ?? [];
  const [start, setStart] = useState("");
  const [[name, setName], [chosen, setChosen]] = [useState(""), useState<string>()];
  const media = chosen ?? printer?.status.media ?? "62";
  const medium = useModels()
    .flatMap((model) => model.media)
    .find(({ id }) => id === media);
  // An import finds a free key by itself.
  const create = api.templates.import.useMutation({ ...inForm, ...useOpening() });
  const offered = examples.map(({ file }) => file).filter((file) => file.media === media);
  function submit(): void {
    const length_mm = medium?.direction === "along" ? 60 : 40;
    create.mutate({
      ...{ format: "label-hub-template", version: 1, key: slugOf(name, "template"), name, media },
      definition: offered.find(({ key }) => key === start)?.definition ?? {
        schema_version: 1,
        layout: "free",
        length_mm,
        elements: [],
      },
    });
  }
  const mediaOptions = useMediaOptions();
  return (
    <FormDialog title="New template" action="Create" state={create} onSubmit={submit} onClose={onClose}>
      <Input label="Name" required maxLength={100} value={name} onChange={setName} />
      <Select label="Roll" value={media} onChange={setChosen}>
        {mediaOptions}
      </Select>
      {offered.length > 0 && (
        <Select label="Start from" value={start} onChange={setStart}>
          <option value="">A blank label</option>
          {offered.map(({ key, name }) => (
            <option key={key} value={key}>
              {name}
            </option>
          ))}
        </Select>
      )}
    </FormDialog>
  );
}
