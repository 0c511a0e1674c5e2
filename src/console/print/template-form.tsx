import { keepPreviousData } from "@tanstack/react-query";
import { Paintbrush } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { toast } from "sonner";
import { holdsWifi } from "@/label/template/wifi";
import { api, inForm } from "../api";
import { type Item, LookupField } from "../connect/lookup-field";
import type { Printer } from "../printers/state";
import { TimeZoneOffer } from "../settings/time-zone";
import { useMakesTemplates } from "../templates/template-menu";
import { Button } from "../ui/button";
import { NameDialog, useDialog } from "../ui/dialog";
import { counted, slugOf } from "../ui/words";
import { useArrival } from "./arriving";
import { addsContent } from "./flow-style";
import {
  FormAndPreview,
  Pager,
  PrintButton,
  type Template,
  type TemplateChoice,
  TemplateSelect,
} from "./form-parts";
import { type Label, useLabelDraft } from "./label-draft";
import { FIELD, LabelFields } from "./label-fields";
import { useOnce } from "./once";
import { OptionFields, useOptions } from "./options";
import { Preview, useSettled } from "./preview";
import { useRemembered } from "./remembered";
import { DesignShelf } from "./shelves";
import { StyleBar } from "./style-bar";

interface Props {
  printer: Printer;
  choice: TemplateChoice & { template: Template };
  /** A label has been brought into the form. */
  onArrive(): void;
}

export function TemplateForm({ printer, choice, onArrive }: Props): ReactNode {
  const { template, templates } = choice;
  const draft = useLabelDraft();
  const { values, design } = draft.read(template);
  const { fields, definition, media } = design ?? template;
  const [[copies, setCopies], [label, setLabel]] = [useState("1"), useState(1)];
  const [styling, setStyling] = useRemembered("styling");
  const optionFields = useOptions(printer);
  const { dialog, open, close } = useDialog();
  const makes = useMakesTemplates();

  const asked = fields.filter((field) => field.default === null);
  const sample =
    asked.length > 0 &&
    asked.every(({ name }) => !values[name]?.trim()) &&
    !(design && addsContent(design, template));
  const data = Object.fromEntries(
    fields.map(({ name, label, ...field }) => [
      name,
      sample && field.default === null ? (field.sample ?? label) : (values[name] ?? field.default ?? ""),
    ]),
  );
  const request = {
    printer: printer.id,
    ...(design ? { definition } : { template_id: template.key }),
    data,
    // Naming the previewed roll makes sure that the label is not laid out anew for another one.
    media: media ?? printer.status.media ?? undefined,
    options: optionFields.value,
  };
  const settled = useSettled({ request: { ...request, label }, sample });
  const preview = api.labels.preview.useQuery(settled.request, {
    placeholderData: keepPreviousData,
    gcTime: 5_000,
  });
  const count = (!settled.sample && preview.data?.label_count) || 1;

  const once = useOnce();
  const [printed, setPrinted] = useState<string>();
  const print = api.labels.print.useMutation({ ...inForm, onSuccess: once.arrived });
  function submit(): void {
    if (sample) return;
    const body = {
      ...request,
      options: { ...request.options, copies: Number(copies) },
      on_tape_mismatch: "queue" as const,
    };
    print.mutate(
      { ...body, idempotency_key: once.keyFor(body) },
      { onSuccess: () => setPrinted(JSON.stringify(values)) },
    );
  }

  const form = useRef<HTMLDivElement>(null);
  const [summons, setSummons] = useState(0);
  const focus = useEffectEvent(() => {
    // A look-up field, which a hand scanner types into, keeps the focus.
    if (
      form.current?.contains(document.activeElement) &&
      document.activeElement?.matches("input:not([data-field])")
    )
      return;
    form.current?.querySelector<HTMLElement>(FIELD)?.focus({ preventScroll: true });
    if (summons > 0) scrollTo({ top: 0 });
  });
  useEffect(() => focus(), [summons]);
  function choose(key: string): void {
    choice.onChoose(key);
    setLabel(1);
    setSummons(summons + 1);
    print.reset();
  }

  useArrival(templates, choice.complete, ({ template: to, options, ...arrived }) => {
    const before = draft.read(to);
    const text = JSON.stringify(before.values);
    if (
      Object.values(before.values).some(Boolean) &&
      ![printed, JSON.stringify(arrived.values)].includes(text)
    )
      toast("It took the place of what you had typed", {
        action: { label: "Undo", onClick: () => draft.write(to, before) },
      });
    draft.write(to, arrived);
    if (options) optionFields.restore(options);
    setCopies(String(options?.copies ?? 1));
    choose(to.key);
    onArrive();
  });

  function fillWith(item: Item): void {
    // Plain text would leave out the QR code that leads back to the item.
    const suits = template.key !== "text" && fields.some(({ name }) => name in item.data);
    const target = (!suits && templates.find(({ key }) => key === "qr_three_lines")) || template;
    draft.write(target, { values: { ...(target !== template && draft.read(target).values), ...item.data } });
    choice.onChoose(target.key);
  }

  const utils = api.useUtils();
  const save = api.templates.import.useMutation(inForm);
  async function saveAs(name: string): Promise<void> {
    // What was typed becomes the example, which everybody sees.
    const hints = fields.map(({ name, secret }) => ({
      ...definition.fields.find((hint) => hint.name === name),
      ...(!secret &&
        values[name]?.trim() &&
        !holdsWifi(values[name]) && { sample: values[name].slice(0, 200).toWellFormed() }),
      name,
    }));
    const file = {
      format: "label-hub-template",
      version: 1,
      key: slugOf(name, "label"),
      name,
      media,
    } as const;
    const made = await save.mutateAsync({ ...file, definition: { ...definition, fields: hints } });
    await utils.templates.list.invalidate();
    draft.write(template, { design: undefined });
    draft.write(made, { values });
    choose(made.key);
    toast.success(`${name} is saved under Templates`);
  }

  function toggleStyle(): void {
    flushSync(() => setStyling(styling ? "" : "open"));
    // On a phone it opens behind the Print button.
    form.current?.querySelector("[aria-label=Style]")?.scrollIntoView({ block: "nearest" });
  }

  const total = count * Number(copies);
  function write(changes: Partial<Label>): void {
    draft.write(template, changes);
    // A template that a link chose is now the one to come back to.
    choice.onChoose(template.key);
    setLabel(1);
  }
  return (
    <div ref={form} className="grid grid-cols-1 gap-6">
      <FormAndPreview
        pinned={Boolean(styling) && definition.layout === "flow"}
        onSubmit={submit}
        preview={
          <Preview query={preview} sample={settled.sample}>
            <Pager at={label} count={count} onChange={setLabel} />
          </Preview>
        }
      >
        <LookupField onFound={fillWith} />
        <TemplateSelect {...choice} onChoose={choose} />
        <LabelFields {...{ fields, values, sample }} onChange={(values) => write({ values })} />
        {JSON.stringify(definition).includes("{{@date") && <TimeZoneOffer />}
        <div className="-my-1 flex flex-wrap gap-1 empty:hidden">
          {definition.layout === "flow" && (
            <Button
              look={styling ? "plain" : "quiet"}
              icon={Paintbrush}
              aria-expanded={Boolean(styling)}
              className="mr-auto px-2.5!"
              onClick={toggleStyle}
            >
              Style
            </Button>
          )}
          {design && (
            <Button look="quiet" className="px-2!" onClick={() => write({ design: undefined })}>
              Reset
            </Button>
          )}
          {makes && (design || (styling && template.source === "seed")) && (
            <Button
              look="quiet"
              className="px-2!"
              onClick={() => open(<NameDialog title="Save as template" save={saveAs} onClose={close} />)}
            >
              Save as template
            </Button>
          )}
        </div>
        {styling && definition.layout === "flow" && (
          <StyleBar
            {...{ printer, template }}
            design={{ definition, fields, media }}
            onChange={(design) => write({ design })}
          />
        )}
        <OptionFields {...optionFields} />
        <PrintButton
          printer={printer}
          state={print}
          request={request}
          disabled={sample}
          copies={copies}
          onCopies={setCopies}
        >
          {total > 1 ? `Print ${counted(total, "label")}` : "Print"}
        </PrintButton>
      </FormAndPreview>
      <DesignShelf designs={choice.gallery} chosen={template.key} onChoose={choose} />
      {dialog}
    </div>
  );
}
