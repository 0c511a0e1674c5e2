// The console previews a row as the hub prints it, so this file imports nothing.

/** A field that is made of several columns, each with the text that stands before it. */
export interface Joined<Column = number> {
  parts: { before: string; column: Column }[];
  after: string;
}

const SEPARATORS = /^[\s,;:/|·–-]+/;

/** Reads a text such as `{{First name}} {{2}}`. Null if it names no column. */
export function readJoined(pattern: string): Joined<string> | null {
  const pieces = pattern.split(/\{\{([^{}]+)\}\}/);
  const after = pieces.pop() ?? "";
  const parts = pieces.flatMap((piece, at) =>
    at % 2 ? { before: pieces[at - 1] ?? "", column: piece.trim() } : [],
  );
  return parts.length > 0 ? { parts, after } : null;
}

export function patternOf({ parts, after }: Joined<number | string>): string {
  return parts.map(({ before, column }) => `${before}{{${column}}}`).join("") + after;
}

/** An empty cell takes the text before it along, and a line of only empty cells closes up. */
export function joinCells(joined: Joined<number | string>, cellAt: (column: number) => string): string {
  const lines = patternOf(joined)
    .split("\n")
    .flatMap((pattern) => {
      const line = readJoined(pattern);
      if (!line) return pattern;
      let [text, cell] = ["", ""];
      for (const [at, { before, column }] of line.parts.entries()) {
        cell = cellAt(Number(column));
        if (cell) text += (at > 0 && !text ? before.replace(SEPARATORS, "") : before) + cell;
      }
      return text ? text + (cell && line.after) : [];
    });
  return lines.join("\n");
}
