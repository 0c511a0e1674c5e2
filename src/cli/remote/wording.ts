const FLAGS = new Map(Object.entries({ mapping: "column", template_id: "template" }));
const OPTION =
  /(?<=^|; )(?:options\.)?(copies|copies_column|encoding|header_row|locale|mapping|pages|printer|rotate|rows|separator|sheet|template_id|threshold)(?=: )/g;

/** The hub names options and routes as a program would send them. Here they are flags and commands. */
export function inFlags(message: string): string {
  return message
    .replace(OPTION, (_, name: string) => `--${FLAGS.get(name) ?? name.replace("_", "-")}`)
    .replace("header_row=0", "--header-row 0")
    .replace("/api/printers lists", "`label-hub printers` lists");
}
