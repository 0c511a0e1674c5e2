import type { Attributes, XmlListener } from "../files/xml";
import { LabelError } from "../label-error";

/** A text of P-touch Editor's takes about 20 tags, and 4 more for each word. */
const MAX_TAGS = 100_000;

/** An XML element. One that is absent reads as empty, since programs leave out what they do not need. */
export class Tag {
  readonly children: Tag[] = [];
  text = "";

  constructor(
    readonly name = "",
    readonly attributes: Attributes = {},
  ) {}

  get exists(): boolean {
    return this.name !== "";
  }

  /** The first child of each name in turn. */
  at(...path: string[]): Tag {
    return path.reduce<Tag>((tag, name) => tag.children.find((one) => one.name === name) ?? new Tag(), this);
  }

  all(name: string): Tag[] {
    return this.children.filter((one) => one.name === name);
  }

  /** At any depth, but not inside one another. */
  find(name: string): Tag[] {
    return this.children.flatMap((one) => (one.name === name ? one : one.find(name)));
  }

  /** An attribute, or else the text of a child. */
  value(name: string): string {
    return (this.attributes[name] ?? this.at(name).text).trim();
  }

  number(name: string, otherwise = 0): number {
    return numberIn(this.value(name)) ?? otherwise;
  }

  is(name: string): boolean {
    return /^(true|1)$/i.test(this.value(name));
  }
}

/** A unit may follow it. No design has a number near a million. */
export function numberIn(text: string): number | undefined {
  const number = parseFloat(text.replace(",", "."));
  return Math.abs(number) < 1e6 ? number : undefined;
}

export async function treeOf(read: (listener: XmlListener) => Promise<void>): Promise<Tag> {
  const top = new Tag();
  const open = [top];
  let count = 0;
  await read({
    doctype() {
      throw new LabelError("validation_error", "The file has a DOCTYPE, which no label design has.", "file");
    },
    open(name, attributes) {
      if (++count > MAX_TAGS)
        throw new LabelError(
          "limit_exceeded",
          "The design has over 100,000 tags, which is the limit.",
          "file",
        );
      const tag = new Tag(name, attributes);
      open.at(-1)?.children.push(tag);
      open.push(tag);
    },
    text(text) {
      (open.at(-1) ?? top).text += text;
    },
    close: () => open.pop(),
  });
  return top.children[0] ?? top;
}
