"use client";

import { useMutation } from "@tanstack/react-query";
import { LayoutTemplate, Plus, Upload } from "lucide-react";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { api, inForm } from "../api";
import { useModels } from "../print/options";
import { useMediaOptions } from "../printers/media-options";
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
import { sendFile } from "./files";
import { FontsSection } from "./fonts-section";
import { useMakesTemplates, useOpening } from "./template-menu";

export function TemplatesPage(): ReactNode {
  const writes = useMakesTemplates();
  const templates = api.templates.list.useQuery({ limit: 1000, deprecated: false });
  const gallery = api.templates.gallery.useQuery(undefined, { enabled: writes, meta: { fixed: true } });
  const { dialog, open, close } = useDialog();
  const importing = useMutation({
    mutationFn: (file: File) => sendFile("/api/templates/import", file),
    onSuccess: () => toast.success("The template is imported"),
  });
  const actions = writes && (
    <>
      <FileButton
        icon={Upload}
        accept=".json,application/json"
        busy={importing.isPending}
        onFile={importing.mutate}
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
                ? "Start with a blank label, or pick one from the gallery."
                : "Those shared with you appear here."}
            </Empty>
          )
        }
      </Loaded>
      {writes && (
        <Section
          title="Gallery"
          description="Pick one to edit a copy of it. They are made for the 62 mm roll."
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
      )}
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
    </Page>
  );
}

function NewTemplate({ onClose }: { onClose(): void }): ReactNode {
  const printers = api.printers.list.useQuery({ limit: 1000 }).data ?? [];
  const [[name, setName], [chosen, setChosen]] = [useState(""), useState<string>()];
  const media =
    chosen ?? (printers.find(({ is_default }) => is_default) ?? printers[0])?.status.media ?? "62";
  const medium = useModels()
    .flatMap((model) => model.media)
    .find(({ id }) => id === media);
  // An import finds a free key by itself.
  const create = api.templates.import.useMutation({ ...inForm, ...useOpening() });
  function submit(): void {
    const length_mm = medium?.direction === "along" ? 60 : 40;
    create.mutate({
      ...{ format: "label-hub-template", version: 1, key: slugOf(name, "template"), name, media },
      definition: { schema_version: 1, layout: "free", length_mm, elements: [] },
    });
  }
  const mediaOptions = useMediaOptions();
  return (
    <FormDialog title="New template" action="Create" state={create} onSubmit={submit} onClose={onClose}>
      <Input label="Name" required maxLength={100} value={name} onChange={setName} />
      <Select label="Roll" value={media} onChange={setChosen}>
        {mediaOptions}
      </Select>
    </FormDialog>
  );
}
