import clsx from "clsx";
import { CircleAlert } from "lucide-react";
import { type ReactNode, useCallback, useState } from "react";
import { api, type Outputs } from "../api";
import type { GalleryEntry } from "../print/form-parts";
import { LabelPicture } from "../print/label-picture";
import { useModels } from "../print/options";
import { CARD } from "../ui/layout";
import { Link } from "../ui/link";
import { Menu } from "../ui/menu";
import type { Template } from "./design";
import { TemplateMenu, useMakesTemplates, useOpening } from "./template-menu";

const WHOLE_CARD = "block max-w-full truncate text-left font-medium after:absolute after:inset-0";
/** Pictures are not drawn again after every change to something else. */
const KEPT = { meta: { fixed: true }, refetchOnWindowFocus: false };

export function Cards({ children }: { children: ReactNode }): ReactNode {
  return <ul className="grid grid-cols-2 gap-3 sm:gap-4 lg:grid-cols-3">{children}</ul>;
}

interface CardProps {
  drawn: Pick<Outputs["templates"]["sample"], "picture" | "problems"> | undefined;
  title: ReactNode;
  details: string;
  end?: ReactNode;
  onSeen?(): void;
}

function Card({ drawn, title, details, end, onSeen }: CardProps): ReactNode {
  const watch = useCallback(
    (card: HTMLLIElement) => {
      const observer = new IntersectionObserver(
        (seen) => seen.some((one) => one.isIntersecting) && onSeen?.(),
        { rootMargin: "600px" },
      );
      observer.observe(card);
      return () => observer.disconnect();
    },
    [onSeen],
  );
  return (
    <li
      ref={watch}
      className={clsx(
        CARD,
        "relative min-w-0 overflow-hidden transition hover:border-line-strong hover:shadow-md",
      )}
    >
      <div className="flex h-32 items-center justify-center bg-sunken p-3 sm:h-36">
        {drawn?.picture && <LabelPicture picture={drawn.picture} alt="" pixelsPerMm={3.4} maxHeight={108} />}
      </div>
      <div className="flex items-center gap-1 py-2.5 pr-1.5 pl-3">
        <div className="min-w-0 flex-1">
          {title}
          <p className="text-[13px] text-muted">{details}</p>
        </div>
        {drawn?.problems[0] && (
          <CircleAlert role="img" aria-label="Has a problem" className="size-4 shrink-0 text-bad" />
        )}
        <div className="relative">{end}</div>
      </div>
    </li>
  );
}

export function TemplateCard({ template }: { template: Template }): ReactNode {
  const { id, name, media, source, relation } = template;
  const [seen, setSeen] = useState(false);
  const { data } = api.templates.sample.useQuery({ id }, { ...KEPT, enabled: seen });
  const rolls = useModels().flatMap((model) => model.media);
  const roll = media ? (rolls.find((one) => one.id === media)?.name ?? media) : "Any roll";
  return (
    <Card
      drawn={data}
      onSeen={() => setSeen(true)}
      title={
        <Link href={`/templates/${id}`} className={WHOLE_CARD}>
          {name}
        </Link>
      }
      details={source === "user" && relation === "viewer" ? `${roll} · View only` : roll}
      end={<TemplateMenu template={template} />}
    />
  );
}

/** It opens on the Print page. Only its menu saves a copy. */
export function GalleryCard({ template_id, file, description, picture }: GalleryEntry): ReactNode {
  const copy = api.templates.import.useMutation(useOpening());
  const save = { label: "Save a copy to edit", run: () => copy.mutate({ ...file, media: null }) };
  return (
    <Card
      drawn={{ picture, problems: [] }}
      title={
        <Link href={`/?template=${template_id}`} className={WHOLE_CARD}>
          {file.name}
        </Link>
      }
      details={description}
      end={<Menu label={`More for ${file.name} in the gallery`} items={[useMakesTemplates() && save]} />}
    />
  );
}
