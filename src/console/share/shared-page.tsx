"use client";

import { Share2 } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { toast } from "sonner";
import { pastedRows, type Upload, uploadOf } from "../print/upload";
import { useDraft } from "../shell/drafts";
import { Page } from "../ui/layout";
import { Link } from "../ui/link";
import { Empty, Loading } from "../ui/states";
import { SHARE_CACHE, SHARE_PAGE } from "./worker";

/** Long enough to sign in. What waits longer may be somebody else's. */
const WAITS_MS = 60 * 60 * 1000;
/** More is no text for one label, and too much for an address. */
const MAX_TEXT = 1000;

/** What the worker has kept. It can be taken once. */
async function takeShared(): Promise<FormData | undefined> {
  const form = await (await caches.match(SHARE_PAGE, { cacheName: SHARE_CACHE }))?.formData();
  await caches.delete(SHARE_CACHE);
  return Date.now() - Number(form?.get("at")) < WAITS_MS ? form : undefined;
}

/** Apps put a link into `text`, `url` or both, and the title often only repeats them. */
function textIn(form: FormData): string {
  const [title = "", text = "", url = ""] = ["title", "text", "url"].map((name) =>
    String(form.get(name) ?? "")
      .replaceAll("\r\n", "\n")
      .trim(),
  );
  return [text, text.includes(url) ? "" : url].filter(Boolean).join("\n") || title;
}

/** Hands what was shared to the Print page, where it waits for a press of Print. */
export function SharedPage(): ReactNode {
  const router = useRouter();
  const [, setUploads] = useDraft<Partial<Record<Upload["kind"], Upload>>>("uploads");
  const [, setTab] = useDraft<string>("tab");
  const [missed, setMissed] = useState(false);
  const handOver = useEffectEvent((form = new FormData()) => {
    const [file, ...more] = form
      .getAll("file")
      .filter((one) => one instanceof File)
      .filter(({ size }) => size > 0);
    const text = textIn(form);
    if (!file && !text) return setMissed(true);
    const isRows = text.length > MAX_TEXT || /\t.*\n.*\t/.test(text);
    if (!file && !isRows) return router.replace(`/?${new URLSearchParams({ text })}`);
    const upload = file ? uploadOf(file) : pastedRows(text);
    setUploads((kept) => ({ ...kept, [upload.kind]: upload }));
    setTab(upload.kind);
    if (file && more.length > 0) toast(`Only ${file.name} was taken. Share the others one at a time.`);
    router.replace("/");
  });
  useEffect(() => void takeShared().then(handOver, () => handOver()), []);
  return (
    <Page title="Shared with Label Hub">
      {missed ? (
        <Empty icon={Share2} title="Nothing has arrived">
          Share it again, or{" "}
          <Link href="/" className="link">
            go to Print
          </Link>
          .
        </Empty>
      ) : (
        <Loading />
      )}
    </Page>
  );
}
