import { LabelError } from "./label-error";

/** The first and last number of each part of a text such as `1-3,7,9-`. A part that is open has no last. */
export function parseRanges(text: string, field: string): [number, number | undefined][] {
  const refuse = (problem: string): never => {
    throw new LabelError("validation_error", `${field}: ${problem}`, field);
  };
  return text.split(",").map((part) => {
    const [, from, dash, to] =
      /^(\d+)(?:\s*([-–])\s*(\d+)?)?$/.exec(part.trim()) ?? refuse("must be like 1-3,7,9-");
    if (Number(to) < Number(from)) refuse(`${from}-${to} runs backwards`);
    return [Number(from), dash && !to ? undefined : Number(to ?? from)];
  });
}
