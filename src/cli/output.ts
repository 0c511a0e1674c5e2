import { getBorderCharacters, table } from "table";

/** Other people's text must not steer this terminal. */
export function plain(text: unknown): string {
  return String(text ?? "").replace(/\p{Cc}/gu, " ");
}

export function showJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

export function showTable(rows: unknown[][]): void {
  const text = table(
    rows.map((row) => row.map(plain)),
    {
      border: getBorderCharacters("void"),
      columnDefault: { paddingLeft: 0, paddingRight: 2 },
      drawHorizontalLine: () => false,
    },
  );
  console.log(text.replace(/ +$/gm, "").trimEnd());
}
