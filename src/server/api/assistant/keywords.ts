import { readLabelRequest } from "./label-request";
import { printerNames } from "./phrases";
import type { Catalogue, Plan } from "./plan";
import { readReply, type Reply } from "./reply";

/** Rules cannot tell how right they are, so they always give this. */
const CONFIDENCE = 0.5;

const HELP =
  'I can prepare a label ("Three labels saying Basil", "A QR code for https://example.com") and tell you how a printer or its queue is doing.';

const NOT_UNDERSTOOD = `I did not understand that. ${HELP}`;

/** The first that matches decides. */
const TOPICS: [Plan["intent"], RegExp][] = [
  ["cancel", /\b(cancel|abort|stop|clear|delete|remove)\b/i],
  ["templates", /\b(templates?|layouts?|designs?|(kinds?|types?) of labels?)\b/i],
  ["status", /\b(why|stuck|wrong|problems?|errors?|jammed|blinking|broken)\b/i],
  [
    "queue",
    /\b(queues?|queued|waiting|pending|jobs?|backlog)\b|\b(did|has|have|is|are|where)\b.*\b(labels?|prints?)\b.*\b(print|printed|out|done|finished|yet)\b|\bwhere\b.*\blabels?\b/i,
  ],
  [
    "status",
    /\b(status|state|ready|online|offline|working|ok|okay|doing|loaded|rolls?|tapes?|paper|cover|empty|printing|connected|up|check)\b|\bon\W*$/i,
  ],
  ["printers", /\bprinters\b/i],
];

const QUESTION = /^(why|what|which|where|when|how|who|is|are|was|did|does|do|has|have (?:my|the)|any)\b/i;
const NEGATION = /^(?:please )?(?:do ?n['’o]t|never|no need)\b/i;
const GOODBYE =
  /^(?:(?:ok|okay|great|no|perfect)[ ,!]+)?(?:thanks?(?: you)?|thx|cheers|bye|goodbye|that['’]?s (?:all|it)|never ?mind|done)(?:[ ,!.]+(?:bye|thanks|a lot|so much|that['’]?s all))*[ .!]*$/i;

const GREETING = /^(hi|hello|hey|help)\b|what can you do/i;

/** Whether a message is a request of its own, and not a reply to a question about an earlier one. */
function standsAlone(message: string, catalogue: Catalogue): boolean {
  if (!("words" in readReply(message, catalogue))) return false;
  const patterns = [GOODBYE, NEGATION, GREETING, QUESTION, ...TOPICS.map(([, words]) => words)];
  return patterns.some((words) => words.test(message)) || readLabelRequest(message, catalogue) !== null;
}

export function planByKeywords(masked: string, catalogue: Catalogue, earlier: string[] = []): Plan {
  const said = [...earlier, masked].map((one) => one.trim().replace(/[^\S\n]+/g, " "));
  const start = said.findLastIndex((one, index) => index === 0 || standsAlone(one, catalogue));
  const [message = "", ...later] = said.slice(start);
  const replies = later.map((one) => readReply(one, catalogue));
  const plan = planFor(message, replies, catalogue);
  // What was not understood has no question for a reply to answer.
  return plan.reply === NOT_UNDERSTOOD && later.length > 0
    ? planByKeywords(masked, catalogue, said.slice(start + 1, -1))
    : plan;
}

function planFor(message: string, replies: Reply[], catalogue: Catalogue): Plan {
  const plan = (reasoning: string, parts: Partial<Plan>): Plan => ({
    ...{ action: "use_tools", intent: "other", printer: null, template: null, fields: [], copies: null },
    ...{ reply: "", requires_clarification: false, confidence: CONFIDENCE, reasoning },
    ...parts,
  });
  const ask = (reasoning: string, reply: string): Plan =>
    plan(reasoning, { action: "respond", reply, requires_clarification: true });

  if (GOODBYE.test(message))
    return plan("The message ends the conversation.", { action: "end", reply: "You are welcome." });
  if (NEGATION.test(message))
    return plan("The message says not to print.", {
      action: "respond",
      reply: "Nothing prints until you confirm it.",
    });
  const label = QUESTION.test(message) ? null : readLabelRequest(message, catalogue, replies);
  if (label && "question" in label)
    return ask("The message asks for a label, but leaves something open.", label.question);
  if (label)
    return plan("The message asks for a label, and says what is on it.", { intent: "print", ...label });

  const [intent, pattern] = TOPICS.find(([, words]) => words.test(message)) ?? [];
  if (!intent) {
    return GREETING.test(message)
      ? plan("The message asks for help.", { action: "respond", reply: HELP })
      : ask("No keyword matched.", NOT_UNDERSTOOD);
  }
  const printers = printerNames(catalogue);
  const [, named] =
    new RegExp(`(?<![\\p{L}\\p{N}])(${printers.pattern})(?![\\p{L}\\p{N}])`, "iu").exec(message) ?? [];
  const known = replies.findLast((reply) => "printer" in reply)?.printer ?? named;
  const [, unknown] = /\b(?:the|my|our) (?!label |default )(\S+) printer\b/i.exec(message) ?? [];
  const [printer, another] = known ? printers.named(known) : [];
  if ((unknown && !printer) || another) {
    const names = catalogue.printers.map(({ name }) => name).join(", ") || "none";
    return ask(
      "The message names no one printer that is known.",
      `Which printer do you mean by ${known ?? unknown}? You have ${names}.`,
    );
  }
  return plan(`"${pattern?.exec(message)?.[0]}" points to the topic ${intent}.`, {
    intent,
    printer: printer?.slug ?? null,
  });
}
