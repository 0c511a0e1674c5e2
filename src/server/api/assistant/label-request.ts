import { readDesign } from "./design-request";
import {
  isFromGallery,
  NUMBER,
  numberOf,
  ONLY_QUOTES,
  printerNames,
  Rest,
  templateNames,
  WIFI,
} from "./phrases";
import type { Catalogue, Plan } from "./plan";
import type { Reply } from "./reply";

const POLITE =
  "(?:(?:please|pls|plz|hi|hey|ok|okay|now|just|kindly|(?:can|could|would|will) (?:you|i|we))[ ,]+)*";
const VERB =
  "(?:print(?: out| off| up)?|make|do|write|gimme|create|generate|give|get|have|send|(?:i|we) (?:need|want|would like)|(?:i|we)['’]d like)(?: (?:me|us))?(?: to print)?";
const NOUN = "(?:labels?|stickers?|tags?|cop(?:y|ies))";
const SAYING =
  "(?:(?:that|which) )?(?:saying|says?|reading|reads?)|(?:with |and )(?:the )?(?:text|words?|caption)|labell?ed|captioned|marked";
const VAGUE =
  /^(?:it|this|that|them|these|those|something|anything|everything|again|more|another|the (?:same|last|usual).*|some|a few|several|a|one)(?: (?:one|again|labels?))*$/i;

const STYLING =
  /^an? bar ?code\b|\b(?:in (?:red|bold|italics?|capitals|(?:big|large|small|capital) (?:letters|text|type|font))|with (?:today['’]s|the) date|with an? (?:bar ?code|border|frame|logo))$/i;

/** As plain text it would be the job's title, which every member can read. */
const WIFI_PASSWORD = new RegExp(`^(?=.*\\b${WIFI}\\b)(?=.*\\bpassword\\b)`, "is");

export type LabelRequest = Pick<Plan, "printer" | "template" | "fields" | "copies"> | { question: string };

/** Null unless the message asks for a label. */
export function readLabelRequest(
  message: string,
  catalogue: Catalogue,
  replies: Reply[] = [],
): LabelRequest | null {
  const [printers, templates] = [printerNames(catalogue), templateNames(catalogue)];
  const rest = new Rest(message);
  const found: { printer?: string; template?: string; copies: string[]; qr?: boolean; asked?: boolean } = {
    copies: [],
  };

  /** These can stand before the text and after it. */
  function takeClauses(side: "start" | "end"): void {
    const to = "(?:on|at|to|in|from|using|with|via)";
    for (let before = ""; before !== rest.text;) {
      before = rest.text;
      const [known, other] =
        rest[side](
          `${to} (?:(?:the|my|our) )?(${printers.pattern})(?: (?:label )?printer| one)?|${to} (?:the |my |our )?([\\p{L}\\p{N}-]+(?: [\\p{L}\\p{N}-]+)?) printer`,
        ) ?? [];
      if (!/^(the|my|our|a|default|label)$/i.test(other ?? ""))
        found.printer = known ?? other ?? found.printer;
      const [listed, unlisted] =
        rest[side](
          `(?:using|with|as|from) (?:the |an? )?(?:(${templates.pattern})(?: template| label)?|(\\S+(?: \\S+)?) template)`,
        ) ?? [];
      found.template = listed ?? unlisted ?? found.template;
      const count = rest[side](
        `(?:in )?(${NUMBER}) (?:copies|times|of them)|[x×](\\d{1,3})|(\\d{1,3})[x×]|(twice|thrice)`,
      );
      if (count) found.copies.push(count.join(""));
      if (count && side === "start" && rest.start("of")) found.asked = true;
      if (rest[side]("as an? qr(?: code)?")) found.qr = true;
      if (side === "end") rest.end("please|pls|on (?:it|them|a label|a sticker)|thanks|thank you|for me");
    }
  }

  /** Takes the whole rest of the message, or nothing. */
  function designIn(): ReturnType<typeof readDesign> {
    const before = { text: rest.text, found: structuredClone(found) };
    takeClauses("end");
    const design = found.template ? null : readDesign(rest.text);
    const offered = design && catalogue.templates.some(({ key }) => key === design.template);
    rest.text = offered ? "" : before.text;
    if (offered && design.copies) found.copies.push(String(design.copies));
    if (!offered)
      Object.assign(found, { printer: undefined, template: undefined, qr: undefined }, before.found);
    return offered ? design : null;
  }

  rest.text = rest.text.replace(new RegExp(`^${POLITE}`, "i"), "");
  found.template = rest.start(`use (?:the )?(${templates.pattern})(?: template)? (?:for|with)`)?.[0];
  takeClauses("start");
  const [verb] = rest.start(`(${VERB})`) ?? [];
  takeClauses("start");
  const design = designIn();
  const kind = `(qr(?:[ -]?codes?)?)(?: ${NOUN})?|(${templates.pattern})(?:s|es)?(?: ${NOUN})?|(?:text |plain |new |more )?${NOUN}`;
  const thing = rest.start(`(?:(${NUMBER}) ?[x×]? |(?:an?|another|the) |(some|a few|several) )?(?:${kind})`);
  const [count, vague, qr, template] = thing ?? [];
  if (count) found.copies.push(count);
  found.template = template ?? found.template;
  takeClauses("start");
  takeClauses("end");
  const saying =
    rest.start(SAYING) ??
    rest.start(":") ??
    (thing && rest.start("for|of|with|to|linking to|pointing to|containing|called|named"));
  rest.text = rest.text.replace(/^:\s*/, "");
  // "two Basil labels"
  const inverted =
    !thing && !saying && new RegExp(`^(?:(${NUMBER}) |an? )(.+) ${NOUN}[.!?]*$`, "iu").exec(rest.text);
  if (inverted) [rest.text = "", found.copies] = [inverted[2], [...found.copies, inverted[1] ?? "1"]];

  if (!(
    design ||
    thing ||
    inverted ||
    found.asked ||
    ONLY_QUOTES.test(rest.text) ||
    /print|write/i.test(verb ?? "") ||
    (verb && found.printer) ||
    found.template ||
    found.copies.length > 0
  ))
    return null;
  for (const reply of replies) {
    const lacksText = !rest.text || VAGUE.test(rest.text);
    if ("printer" in reply) found.printer = reply.printer;
    else if ("template" in reply) found.template = reply.template;
    else if ("quotes" in reply) rest.text = reply.quotes;
    else if (lacksText) rest.text = "copies" in reply ? reply.copies : reply.words;
    else if ("copies" in reply) found.copies = [reply.copies];
  }
  const matches = found.printer ? printers.named(found.printer) : [];
  if (found.printer && matches.length !== 1) {
    const names = (matches.length > 0 ? matches : catalogue.printers).map(({ name }) => name).join(", ");
    return { question: `Which printer do you mean by ${found.printer}? You have ${names || "none"}.` };
  }
  if ((vague && rest.text && found.copies.length === 0) || new Set(found.copies.map(numberOf)).size > 1)
    return { question: "How many labels do you want?" };
  const [chosen] = found.template ? templates.named(found.template) : [];
  if (found.template && !chosen)
    return { question: `There is no template called ${found.template}. Which one do you mean?` };

  const text = rest.text.replace(/^[.!?]+$/, "").replace(/(?<=⟧)[.!?]+$|(?<=^[^.]*\p{L})\.$/u, "");
  const asked = /^(?:can|could|would|will)\b/i.test(message) ? text.replace(/\?$/, "") : text;
  const filled = design ?? fill(asked, Boolean(saying) && Boolean(thing), chosen, Boolean(qr || found.qr));
  return "question" in filled
    ? filled
    : {
        ...filled,
        printer: matches[0]?.slug ?? null,
        copies: found.copies[0] ? numberOf(found.copies[0]) : null,
      };
}

function fill(
  text: string,
  literal: boolean,
  template: Catalogue["templates"][number] | undefined,
  qr: boolean,
): Pick<Plan, "template" | "fields"> | { question: string } {
  const quotes = ONLY_QUOTES.test(text) ? (text.match(/⟦\d+⟧/g) ?? []) : null;
  const values = quotes ?? (text && (literal || !VAGUE.test(text)) ? [text] : []);
  const withValues = (key: string, names: string[], given = values): Pick<Plan, "template" | "fields"> => ({
    template: key,
    fields: given.map((value, index) => ({ name: names[index] ?? "", value })),
  });
  if (
    !quotes &&
    values.length > 0 &&
    (template?.fields.some(({ secret }) => secret) ?? WIFI_PASSWORD.test(text))
  ) {
    const asked = template?.fields.map(({ label }) => `"${label}"`).join(" ") ?? '"Network name" "Password"';
    return {
      question: `I cannot tell which part is secret. Give each value in quotes: a ${template?.name ?? "Wi-Fi"} label for ${asked}.`,
    };
  }
  if (template) {
    const needed = template.fields.filter((field) => !field.optional && field.default === null);
    const names = (values.length > needed.length ? template.fields : needed).map(({ name }) => name);
    if (
      values.length >= Math.max(needed.length, Number(isFromGallery(template))) &&
      values.length <= names.length
    )
      return withValues(template.key, names);
    return {
      question: `${template.name} needs ${(needed.length > 0 ? needed : template.fields.slice(0, 1)).map(({ label }) => `"${label}"`).join(", ") || "no text"}. Give each in quotes, in that order.`,
    };
  }
  if (values.length === 0)
    return {
      question: qr ? "What should the QR code hold?" : "What should the label say?",
    };
  if (!quotes && STYLING.test(text)) {
    return {
      question:
        "I set plain text, QR codes and the gallery's designs. Anything more takes a template, or Style on the Print page. To print those very words, put them in quotes.",
    };
  }
  if (values.length > 1) return { question: "Is that one label or several? Ask for one at a time." };
  const [, code, caption] = (qr && new RegExp(`^(.+?),? (?:${SAYING}) (.+)$`, "i").exec(text)) || [];
  if (code && caption) return withValues("qr_one_line", ["qr_payload", "primary_id"], [code, caption]);
  if (!quotes && text.includes("⟦")) {
    return {
      question: "I did not understand the words around the quotes. Put all of the label's text inside them.",
    };
  }
  return qr ? withValues("qr_only", ["qr_payload"]) : withValues("text", ["text"]);
}
