import { NUMBER, ONLY_QUOTES, printerNames, templateNames } from "./phrases";
import type { Catalogue } from "./plan";

export type Reply =
  | { quotes: string }
  | { printer: string }
  | { template: string }
  | { copies: string }
  | { words: string };

/** What a message gives, taken as the reply to a question. */
export function readReply(message: string, catalogue: Catalogue): Reply {
  const whole = (pattern: string): string | undefined =>
    new RegExp(`^${pattern}[.!]*$`, "iu").exec(message)?.[1];
  if (ONLY_QUOTES.test(message)) return { quotes: message };
  const printer = whole(`(?:on )?(?:the )?(${printerNames(catalogue).pattern})(?: printer| one)?`);
  if (printer) return { printer };
  const template = whole(`(?:the )?(${templateNames(catalogue).pattern})(?: template)?`);
  if (template) return { template };
  const copies = whole(`(${NUMBER})(?: copies| labels?)?`);
  return copies ? { copies } : { words: message };
}
