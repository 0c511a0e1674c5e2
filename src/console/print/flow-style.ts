import type { Flow, Template } from "../templates/design";

type Field = Template["fields"][number];

/** A design as the Print page holds it: a template, or one that the style bar has changed. */
export type Design = Pick<Template, "definition" | "fields" | "media">;

export interface FlowDesign extends Design {
  definition: Flow;
}

export const DATE_FORMATS = [
  ["D MMM YYYY", "31 Jan 2030"],
  ["MMM D, YYYY", "Jan 31, 2030"],
  ["DD.MM.YYYY", "31.01.2030"],
  ["DD/MM/YYYY", "31/01/2030"],
  ["MM/DD/YYYY", "01/31/2030"],
  ["YYYY-MM-DD", "2030-01-31"],
  ["MMMM YYYY", "January 2030"],
  ["ddd D MMM, HH:mm", "Thu 31 Jan, 14:05"],
] as const;

const DATE_LINE = /^\{\{@date\|([^{}]+)\}\}$/;
const NUMBER = " {{number}}";
const OWN_CODE = "{{code}}";

export function restyled(design: FlowDesign, changes: Partial<Flow>): FlowDesign {
  return { ...design, definition: { ...design.definition, ...changes } };
}

function withField(
  design: FlowDesign,
  hint: Pick<Field, "name" | "label"> & Flow["fields"][number],
  on: boolean,
): FlowDesign {
  const others = <One extends { name: string }>(all: One[]): One[] =>
    all.filter(({ name }) => name !== hint.name);
  const plain = {
    sample: null,
    default: null,
    multiline: false,
    optional: false,
    secret: false,
    sequence: false,
    numeric: false,
  };
  return {
    ...restyled(design, { fields: [...others(design.definition.fields), ...(on ? [hint] : [])] }),
    fields: [...others(design.fields), ...(on ? [{ ...plain, ...hint }] : [])],
  };
}

/** The format of the line that holds only today's date. */
export function dateOf({ lines }: Flow): string | undefined {
  return lines.map(({ text }) => DATE_LINE.exec(text)?.[1]).find(Boolean);
}

export function withDate(design: FlowDesign, format: string | null): FlowDesign {
  const { lines, locale = navigator.language } = design.definition;
  const date = format ? [{ text: `{{@date|${format}}}`, size: 0.5, weight: "regular" as const }] : [];
  return restyled(design, { locale, lines: [...lines.filter(({ text }) => !DATE_LINE.test(text)), ...date] });
}

export function isNumbered({ lines }: Flow): boolean {
  return lines[0]?.text.endsWith(NUMBER) ?? false;
}

export function withNumber(design: FlowDesign, on: boolean): FlowDesign {
  const { lines, code } = design.definition;
  const changed = lines.map((line, at) =>
    at ? line : { ...line, text: on ? line.text + NUMBER : line.text.slice(0, -NUMBER.length) },
  );
  const follows = code &&
    code.value === lines[0]?.text && { code: { ...code, value: changed[0]?.text ?? "" } };
  const hint = { name: "number", label: "Numbers", default: "1-10", sequence: true };
  return withField(restyled(design, { lines: changed, ...follows }), hint, on);
}

/** An icon, a date or numbers were added, so there is something to print without any text. */
export function addsContent({ definition: styled }: Design, { definition: plain }: Design): boolean {
  if (styled.layout !== "flow" || plain.layout !== "flow") return false;
  return [dateOf, isNumbered, ({ icon }: Flow) => icon].some((has) => has(styled) && !has(plain));
}

export function hasOwnCode({ code }: Flow): boolean {
  return code?.value === OWN_CODE;
}

/** A code holds the first line, unless it has a field of its own. */
export function withCode(
  design: FlowDesign,
  symbology: NonNullable<Flow["code"]>["symbology"] | null,
  own = false,
): FlowDesign {
  const value = own ? OWN_CODE : (design.definition.lines[0]?.text ?? "");
  const hint = { name: "code", label: "Content of the code", sample: "https://example.com" };
  return withField(restyled(design, { code: symbology ? { symbology, value } : undefined }), hint, own);
}
