import { keepPreviousData, useMutation, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { inForm, pageHeaders } from "../api";
import { hubFetch } from "../hub-fetch";
import { useDraft } from "../shell/drafts";
import type { Form } from "../ui/fields";
import { useOnce } from "./once";
import { useSettled } from "./preview";

const MAX_BYTES = 25 * 1024 * 1024;

/** A file that somebody chose, dropped or pasted. */
export interface Upload {
  id: number;
  file: File;
  kind: "file" | "table";
  /** Cells copied from a spreadsheet. */
  pasted: boolean;
}

export type Query = Record<string, string | number | boolean | undefined>;

export function uploadOf(file: File, pasted = false): Upload {
  const isTable = /\.(csv|tsv|txt|xls[xm]?|ods)$/i.test(file.name) || file.type.startsWith("text/");
  return { id: Math.random(), file, kind: isTable ? "table" : "file", pasted };
}

export function pastedRows(text: string): Upload {
  return uploadOf(new File([text], "Pasted rows", { type: "text/plain" }), true);
}

/** The choices that were made for one upload. They last as long as it does. */
export function useChoices<Values extends object>({ id, kind }: Upload, initial: Values): Form<Values> {
  const [kept, keep] = useDraft<{ id: number; values: Values }>(`${kind} choices`);
  const valuesIn = (draft: typeof kept): Values => ({ ...initial, ...(draft?.id === id && draft.values) });
  const set = (changes: Partial<Values>): void =>
    keep((draft) => ({ id, values: { ...valuesIn(draft), ...changes } }));
  const values = valuesIn(kept);
  return {
    values,
    set,
    bind: (name) => ({ value: values[name], onChange: (value) => set({ ...values, [name]: value }) }),
  };
}

async function send<Answer>(
  path: string,
  query: Query,
  { file }: Upload,
  signal?: AbortSignal,
): Promise<Answer> {
  if (file.size > MAX_BYTES) throw new Error("The file is over the limit of 25 MB.");
  const given = Object.entries(query).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, String(value)]],
  );
  const body = new FormData();
  body.set("file", file);
  const headers = { Accept: "application/json", ...pageHeaders() };
  const response = await hubFetch(`${path}?${new URLSearchParams(given)}`, {
    method: "POST",
    headers,
    body,
    signal,
  });
  // A proxy in front of the hub may answer with a page of its own.
  const answer = await response.json().catch(() => null);
  if (response.ok && answer) return answer;
  throw new Error(answer?.error_message ?? `The upload was refused with status ${response.status}.`);
}

/** What the hub says about a file. `settled` is false while the answer is for an earlier query. */
export function useAnswer<Answer>(
  path: string,
  query: Query,
  upload: Upload,
  enabled = true,
): Pick<UseQueryResult<Answer>, "data" | "error"> & { settled: boolean } {
  const asked = useSettled({ query, enabled });
  const { data, error, isFetching } = useQuery({
    queryKey: [path, asked.query, upload.id],
    queryFn: ({ signal }) => send<Answer>(path, asked.query, upload, signal),
    enabled: asked.enabled,
    placeholderData: keepPreviousData,
    // Each asking uploads the file again.
    meta: { fixed: true },
    staleTime: Infinity,
    gcTime: 5_000,
    retry: false,
  });
  return {
    data,
    error,
    settled: !isFetching && JSON.stringify(asked) === JSON.stringify({ query, enabled }),
  };
}

export function usePrintUpload(
  path: string,
  upload: Upload,
): { print(query: Query): void; isPending: boolean; error: Error | null; data?: { job_id: string } } {
  const once = useOnce();
  const [, keepTab] = useDraft<string>("tab");
  const { mutate, isPending, error, data } = useMutation({
    ...inForm,
    mutationFn: (query: Query) =>
      send<{ job_id: string }>(
        path,
        { ...query, on_tape_mismatch: "queue", idempotency_key: once.keyFor([query, upload.id]) },
        upload,
      ),
    onSuccess() {
      once.arrived();
      // The file is kept, but the next visit starts at the text box again.
      keepTab(undefined);
    },
  });
  return { print: mutate, isPending, error, data };
}
