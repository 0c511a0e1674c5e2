import { CornerDownLeft, Printer } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { toast } from "sonner";
import { api, inForm, type Outputs } from "../api";
import { useOnce } from "../print/once";
import { Preview } from "../print/preview";
import { useRemembered } from "../print/remembered";
import { Button } from "../ui/button";
import { Actions, Dialog } from "../ui/dialog";
import { FormBody, Input, More } from "../ui/fields";
import { ErrorNotice } from "../ui/states";
import { counted, inWords } from "../ui/words";

type Answer = Outputs["assistant"]["ask"];

const EXAMPLES = [
  "Three labels saying Basil",
  "A QR code for https://example.com",
  "Why is the printer stuck?",
];

/** Ctrl-K, or Cmd-K, from anywhere. */
export function useCommandKey(open: () => void): void {
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      if (event.key?.toLowerCase() !== "k" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      open();
    }
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, [open]);
}

function Proposal({
  proposal,
  onPrinted,
}: {
  proposal: NonNullable<Answer["proposal"]>;
  onPrinted(): void;
}): ReactNode {
  const preview = api.labels.preview.useQuery(proposal, { gcTime: 0, meta: { fixed: true } });
  const once = useOnce();
  const labels = counted(proposal.options.copies * (preview.data?.label_count ?? 1), "label");
  function onSuccess(): void {
    toast.success(`${labels} in the queue`);
    onPrinted();
  }
  const print = api.labels.print.useMutation({ ...inForm, onSuccess });
  const body = { ...proposal, media: preview.data?.media, on_tape_mismatch: "queue" as const };
  return (
    <div className="grid grid-cols-1 gap-3 [&_section]:lg:min-h-44">
      <Preview query={preview} />
      <ErrorNotice error={print.error} />
      <Actions>
        <Button
          look="primary"
          icon={Printer}
          busy={print.isPending}
          disabled={preview.isPending}
          onClick={() => print.mutate({ ...body, idempotency_key: once.keyFor(body) })}
        >
          Print {labels}
        </Button>
      </Actions>
    </div>
  );
}

export function CommandBar({ onClose }: { onClose(): void }): ReactNode {
  const [message, setMessage] = useState("");
  const [printer] = useRemembered("printer");
  const [open, setOpen] = useState<{ said: string[]; question: string }>();
  const form = useRef<HTMLDivElement>(null);
  const ask = api.assistant.ask.useMutation(inForm);
  function send(text: string): void {
    setMessage(text);
    const earlier = open?.said.slice(-5);
    ask.mutate(
      { message: text, earlier, printer: printer || undefined },
      {
        onSuccess({ response: { requires_clarification, content } }) {
          setOpen(
            requires_clarification ? { said: [...(earlier ?? []), text], question: content } : undefined,
          );
          // The reply can be typed over the request, or the request mended.
          if (requires_clarification) form.current?.querySelector("input")?.select();
        },
      },
    );
  }
  // An answer to other words than those on screen must not be printed by mistake.
  const answer = ask.variables?.message === message ? ask.data : undefined;
  return (
    <Dialog title="Ask" wide onClose={onClose}>
      <FormBody onSubmit={() => send(message)}>
        <div ref={form} className="flex gap-2">
          <Input
            label="What do you need?"
            hideLabel
            placeholder="What do you need?"
            autoComplete="off"
            required
            maxLength={1000}
            value={message}
            onChange={setMessage}
            className="flex-1"
          />
          <Button type="submit" icon={CornerDownLeft} aria-label="Send" busy={ask.isPending} />
        </div>
      </FormBody>
      {!message && !open && (
        <div className="flex flex-wrap gap-2">
          {EXAMPLES.map((example) => (
            <button
              key={example}
              type="button"
              onClick={() => send(example)}
              className="rounded-full bg-sunken px-3 py-1.5 text-left text-[13px] text-muted hover:text-ink"
            >
              {example}
            </button>
          ))}
        </div>
      )}
      <ErrorNotice error={ask.error} />
      <p aria-live="polite" className="wrap-anywhere whitespace-pre-line empty:absolute">
        {answer?.response.content ?? open?.question}
      </p>
      {answer?.proposal && <Proposal proposal={answer.proposal} onPrinted={onClose} />}
      {answer && (
        <More label="Reasoning">
          <p className="wrap-anywhere text-muted">
            {answer.decision.reasoning} Decided by{" "}
            {answer.decision.source === "model" ? "the model" : "keywords"}, with confidence{" "}
            {answer.decision.confidence}.
            {answer.response.sources.length > 0 &&
              ` Tools: ${answer.response.sources.map(inWords).join(", ")}.`}
          </p>
        </More>
      )}
    </Dialog>
  );
}
