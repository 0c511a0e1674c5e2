"use client";

import { keepPreviousData } from "@tanstack/react-query";
import { Printer as PrinterIcon } from "lucide-react";
import Link from "next/link";
import { type ReactNode, useState } from "react";
import { api, inForm, type Outputs } from "../api";
import { JobList } from "../jobs/job-list";
import { type Printer, PrinterBadge, useCanOn } from "../printers/state";
import { VirtualOutput } from "../printers/virtual";
import { useCan } from "../shell/me";
import { Button } from "../ui/button";
import { FormBody, Input, Select, Textarea } from "../ui/fields";
import { Card, Page, Section } from "../ui/layout";
import { Empty, ErrorNotice, Loaded, Notice } from "../ui/states";
import { useOnce } from "./once";
import { OptionFields, useOffered, USUAL_OPTIONS } from "./options";
import { Preview, useSettled } from "./preview";
import { useRemembered } from "./remembered";

type Template = Outputs["templates"]["byId"];

export function PrintPage(): ReactNode {
  const can = useCan();
  const printers = api.printers.list.useQuery({ limit: 1000 });
  const templates = api.templates.list.useQuery({ limit: 1000, deprecated: false });
  const [printerId, setPrinterId] = useRemembered("printer");
  const all = printers.data ?? [];
  const usable = all.filter(({ relation }) => relation !== "viewer");
  const printer =
    all.find(({ id }) => id === printerId) ??
    usable.find(({ is_default }) => is_default) ??
    usable[0] ??
    all[0];
  const empty = (
    <Empty icon={PrinterIcon} title="No printer yet">
      <Link href="/printers" className="link">
        Go to Printers
      </Link>
    </Empty>
  );
  const chooser = printer && (
    <div className="flex max-w-full items-center gap-3">
      <PrinterBadge printer={printer} />
      <Select label="Printer" hideLabel value={printer.id} onChange={setPrinterId} className="max-w-52">
        {all.map(({ id, name }) => (
          <option key={id} value={id}>
            {name}
          </option>
        ))}
      </Select>
    </div>
  );
  return (
    <Page title="Print" actions={chooser}>
      <Loaded query={printers} empty={empty}>
        {() => (
          <Loaded query={templates}>
            {(list) => printer && <PrintForm printer={printer} templates={list} />}
          </Loaded>
        )}
      </Loaded>
      {printer && can("jobs:read") && <Results printer={printer} />}
    </Page>
  );
}

function Results({ printer }: { printer: Printer }): ReactNode {
  const jobs = api.jobs.list.useQuery({ printer_id: printer.id, limit: 3 });
  if (!jobs.data?.length) return null;
  return (
    <>
      {printer.connection.type === "virtual" && <VirtualOutput printer={printer} limit={3} />}
      <Section title="Latest jobs">
        <JobList query={jobs} />
      </Section>
    </>
  );
}

function PrintForm({ printer, templates }: { printer: Printer; templates: Template[] }): ReactNode {
  const can = useCanOn(printer);
  const [templateKey, setTemplateKey] = useRemembered("template");
  const [values, setValues] = useState<Record<string, string>>({});
  const [copies, setCopies] = useState("1");
  const [chosen, setChosen] = useState(USUAL_OPTIONS);
  const offered = useOffered(printer);
  const options = {
    ...chosen,
    half_cut: chosen.half_cut && offered.half_cut,
    high_resolution: chosen.high_resolution && offered.high_resolution,
  };

  const template =
    templates.find(({ key }) => key === templateKey) ?? templates.find(({ key }) => key === "text");
  const fields = template?.fields ?? [];
  const sample = fields.length > 0 && fields.every(({ name }) => !values[name]?.trim());
  const data = Object.fromEntries(
    fields.map(({ name, label, ...field }) => [
      name,
      sample ? (field.sample ?? label) : (values[name] ?? ""),
    ]),
  );
  // Naming the previewed roll makes sure that the label is not laid out anew for another one.
  const media = template?.media ?? printer.status.media ?? undefined;
  const request = { printer: printer.id, template_id: template?.key ?? "", data, media, options };

  const settled = useSettled({ request, sample });
  const preview = api.labels.preview.useQuery(settled.request, {
    placeholderData: keepPreviousData,
    gcTime: 5_000,
  });
  const once = useOnce();
  const print = api.labels.print.useMutation({ ...inForm, onSuccess: once.arrived });
  function submit(): void {
    const body = {
      ...request,
      options: { ...options, copies: Number(copies) },
      on_tape_mismatch: "queue" as const,
    };
    if (!sample) print.mutate({ ...body, idempotency_key: once.keyFor(body) });
  }

  return (
    <div className="grid grid-cols-1 items-start gap-4 lg:grid-cols-[minmax(0,2fr)_minmax(0,3fr)] lg:gap-6">
      <div className="lg:sticky lg:top-8 lg:order-last">
        <Preview query={preview} sample={settled.sample} />
      </div>
      <Card>
        <FormBody onSubmit={submit}>
          <Select label="Template" value={template?.key} onChange={setTemplateKey}>
            {templates.map(({ key, name }) => (
              <option key={key} value={key}>
                {name}
              </option>
            ))}
          </Select>
          {fields.map(({ name, label, sample, multiline }, index) => {
            const Control = multiline ? Textarea : Input;
            return (
              <Control
                key={name}
                label={label}
                placeholder={sample ?? undefined}
                autoFocus={index === 0 && !templateKey}
                value={values[name] ?? ""}
                onChange={(value) => setValues({ ...values, [name]: value })}
              />
            );
          })}
          <OptionFields value={options} offered={offered} onChange={setChosen} />
          {printer.status.message && (
            <Notice>{printer.status.message} A job sent now waits, and goes on by itself.</Notice>
          )}
          <ErrorNotice error={print.error} />
          {can("labels:print") ? (
            <div className="flex items-end gap-3">
              <Input
                label="Copies"
                type="number"
                min={1}
                max={100}
                required
                value={copies}
                onChange={setCopies}
                className="w-20"
              />
              <Button
                type="submit"
                look="primary"
                icon={PrinterIcon}
                busy={print.isPending}
                disabled={sample}
                className="flex-1"
              >
                Print
              </Button>
            </div>
          ) : (
            <Notice tone="neutral">
              You can preview labels. To print on {printer.name}, ask an admin for access.
            </Notice>
          )}
        </FormBody>
      </Card>
    </div>
  );
}
