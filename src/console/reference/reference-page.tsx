"use client";

import { useQuery } from "@tanstack/react-query";
import { SearchX } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Logo } from "../shell/logo";
import { buttonClass } from "../ui/button";
import { CopyBox } from "../ui/copy";
import { Input } from "../ui/fields";
import { CARD, Page, Section } from "../ui/layout";
import { Link } from "../ui/link";
import { Badge, Empty, Loaded } from "../ui/states";
import { inWords } from "../ui/words";
import { answerOf, type ApiDocument, curlOf, fieldsOf, type Operation, operationsOf } from "./operations";

function Prose({ text = "" }: { text?: string }): ReactNode {
  return text.split("`").map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part));
}

function Details({ document, operation }: { document: ApiDocument; operation: Operation }): ReactNode {
  const { status, text } = answerOf(document, operation);
  return (
    <div className="grid grid-cols-1 gap-4 px-4 pt-1 pb-4">
      <p className="text-muted empty:hidden">
        <Prose text={operation.security?.length === 0 ? "Needs no credential." : operation.description} />
      </p>
      <dl className="divide-y empty:hidden">
        {fieldsOf(document, operation).map((field) => (
          <div
            key={field.in + field.name}
            className="grid gap-x-4 py-2 wrap-anywhere sm:grid-cols-[14rem_1fr]"
          >
            <dt>
              <code className="font-medium">{field.name}</code>
              <span className="block text-xs text-muted">
                {field.required ? "required" : "optional"}, in the {field.in}
              </span>
            </dt>
            <dd>
              <code className="block text-xs text-muted">{field.type}</code>
              <Prose text={field.description} />
            </dd>
          </div>
        ))}
      </dl>
      <CopyBox label="Example" text={curlOf(document, operation, location.origin)} />
      <CopyBox label={`Answer: ${status}`} text={text} />
    </div>
  );
}

function OperationRow({ document, operation }: { document: ApiDocument; operation: Operation }): ReactNode {
  const { operationId, method, path, summary } = operation;
  const [open, setOpen] = useState(location.hash === `#${operationId}`);
  return (
    <details id={operationId} open={open} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary className="flex list-none flex-wrap items-center gap-x-3 gap-y-0.5 px-4 py-2.5 -outline-offset-2 hover:bg-sunken/50">
        <Badge tone={method === "GET" ? "good" : method === "DELETE" ? "bad" : "accent"}>{method}</Badge>
        <code className="font-medium wrap-anywhere">{path}</code>
        <span className="text-muted">{summary}</span>
      </summary>
      {open && <Details document={document} operation={operation} />}
    </details>
  );
}

function Operations({ document, wanted }: { document: ApiDocument; wanted: string }): ReactNode {
  const words = wanted.toLowerCase().split(" ");
  const found = operationsOf(document).filter(({ method, path, summary }) =>
    words.every((word) => `${method} ${path} ${summary}`.toLowerCase().includes(word)),
  );
  if (found.length === 0) return <Empty icon={SearchX} title="No operation matches" />;
  const tagOf = ({ tags = [] }: Operation): string =>
    tags.join().replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  const tags = [...new Set(found.map(tagOf))].sort((a, b) => Number(b === "labels") - Number(a === "labels"));
  return tags.map((tag) => (
    <Section key={tag} title={inWords(tag)}>
      <div className={`${CARD} divide-y overflow-hidden`}>
        {found
          .filter((one) => tagOf(one) === tag)
          .map((operation) => (
            <OperationRow key={operation.operationId} document={document} operation={operation} />
          ))}
      </div>
    </Section>
  ));
}

export function ReferencePage(): ReactNode {
  const [wanted, setWanted] = useState("");
  const query = useQuery<ApiDocument>({
    queryKey: ["openapi"],
    staleTime: Infinity,
    async queryFn() {
      const response = await fetch("/openapi.json");
      if (!response.ok) throw new Error("The hub did not send its OpenAPI document.");
      return response.json();
    },
  });
  const description = (
    <Prose text="Send an API key as `Authorization: Bearer` or `X-Label-Hub-Key`. An error is `{status, error_code, error_message}`. Lists come newest first, paged by `limit` and `before`." />
  );
  return (
    <main className="mx-auto grid max-w-4xl grid-cols-1 gap-6 p-4 pb-24 sm:p-8">
      <Link href="/" className="w-fit">
        <Logo />
      </Link>
      <Page title="API reference" description={description}>
        <div className="flex gap-2">
          <Input
            label="Search"
            hideLabel
            type="search"
            placeholder="Search"
            value={wanted}
            onChange={setWanted}
            className="flex-1"
          />
          <a href="/openapi.json" className={buttonClass()}>
            openapi.json
          </a>
        </div>
        <Loaded query={query}>{(document) => <Operations document={document} wanted={wanted} />}</Loaded>
      </Page>
    </main>
  );
}
