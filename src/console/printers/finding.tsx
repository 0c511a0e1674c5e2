import { LoaderCircle } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from "react";
import { api, inForm, type Inputs, type Outputs } from "../api";
import { Button } from "../ui/button";
import { Group } from "../ui/fields";
import { Row, Rows } from "../ui/layout";
import { ErrorNotice, Notice } from "../ui/states";

export type Offer = Outputs["printers"]["findOnNetwork"]["printers"][number];
export type Tried = Outputs["printers"]["try"];

/** The printers that announce themselves. It looks once, and then only when told to. */
export function Announced({ busy, onAdd }: { busy: boolean; onAdd(offer: Offer): void }): ReactNode {
  const { data, error, isFetching, refetch } = api.printers.findOnNetwork.useQuery(undefined, {
    gcTime: 0,
    refetchOnWindowFocus: false,
    meta: { fixed: true },
  });
  if (data?.looked === false) return null;
  const printers = data?.printers ?? [];
  return (
    <Group label="Found on the network">
      {printers.length > 0 && (
        <Rows>
          {printers.map((offer) => (
            <Row
              key={`${offer.host} ${offer.port}`}
              title={offer.name}
              details={[offer.model ?? `The hub does not drive this ${offer.make}`, offer.host]}
              end={
                offer.model && (
                  <Button aria-label={`Add ${offer.name}`} disabled={busy} onClick={() => onAdd(offer)}>
                    Add
                  </Button>
                )
              }
            />
          ))}
        </Rows>
      )}
      <ErrorNotice error={error} />
      <div className="flex items-center justify-between gap-3 text-muted">
        <p role="status" className="flex items-center gap-2">
          {isFetching && <LoaderCircle className="size-4 animate-spin" />}
          {isFetching ? "Looking…" : printers.length > 0 ? "Or type an address." : "None. Type its address."}
        </p>
        <Button look="quiet" disabled={isFetching} onClick={() => refetch()}>
          Look again
        </Button>
      </div>
    </Group>
  );
}

/** What trying an address has shown. */
export function TrialNotice({ tried, needsRoll }: { tried: Tried; needsRoll: boolean }): ReactNode {
  const { usable, model, media_name, message, added_as } = tried;
  const said = [
    usable && model && (media_name ? `${model}, with ${media_name}.` : `${model}.`),
    added_as && `It has been added already, as “${added_as.name}”.`,
    message,
    usable && model && needsRoll && "Choose its roll.",
  ];
  const text = said.filter(Boolean).join(" ");
  const notice = useRef<HTMLDivElement>(null);
  // On a phone it is a screen away from the button that asked for it.
  useEffect(() => void notice.current?.scrollIntoView({ block: "nearest" }), [text]);
  return (
    <div ref={notice} className="scroll-my-4">
      <Notice tone={!usable ? "bad" : message || added_as ? "warn" : "good"}>{text}</Notice>
    </div>
  );
}

interface Trial {
  /** The last outcome, unless the address has changed since. Its `model` is the one that it was for. */
  tried: Tried | undefined;
  state: { isPending: boolean; error: { message: string } | null };
  start(target: Inputs["printers"]["try"], then?: "save"): void;
}

/** Tries an address for a form, and saves straight away where that was asked for and nothing needs saying. */
export function useTrial(
  connection: Inputs["printers"]["try"]["connection"],
  form: { learn(model: string): void; hasRoll: boolean; save(): void },
): Trial {
  const trial = api.printers.try.useMutation(inForm);
  const [last, setLast] = useState<{ at: string; tried: Tried; saves: boolean }>();
  const finish = useEffectEvent(({ media }: Tried) => (media !== null || form.hasRoll) && form.save());
  // The form's settings depend on its model, so saving waits until it has been drawn with the one learnt.
  useEffect(() => void (last?.saves && finish(last.tried)), [last]);

  function start(target: Inputs["printers"]["try"], then?: "save"): void {
    const at = JSON.stringify(target.connection);
    trial.mutate(target, {
      onSuccess(answer) {
        const tried = { ...answer, model: (answer.usable && answer.model) || (target.model ?? null) };
        const isNews = tried.message !== null && !(last?.at === at && last.tried.usable);
        const isOther = Boolean(target.model) && tried.model !== target.model;
        const isClear = tried.usable && !tried.added_as && !isNews && !isOther;
        if (tried.model) form.learn(tried.model);
        setLast({ at, tried, saves: then === "save" && isClear });
      },
    });
  }
  return { tried: last?.at === JSON.stringify(connection) ? last.tried : undefined, state: trial, start };
}
