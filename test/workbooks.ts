import { strToU8, zipSync } from "fflate";

const TYPES = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

const escaped = (text) => text.replace(/[&<>"\r]/g, (character) => `&#${character.charCodeAt(0)};`);

export const inline = (text) => `<c t="inlineStr"><is><t>${escaped(text)}</t></is></c>`;

/** A row from its cells: XML as it is, and anything else as an inline string. */
export const row = (...cells) =>
  `<row>${cells.map((cell) => (cell.startsWith("<c") ? cell : inline(cell))).join("")}</row>`;

const links = (list) =>
  `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${list.map(([type, target], at) => `<Relationship Id="rId${at}" Type="${TYPES}/${type}" Target="${target}"/>`).join("")}</Relationships>`;

/**
 * An XLSX file. `sheets` has the XML of each sheet's rows by its name; one that starts with a dot is hidden.
 * Style n has the nth of `formats`, counted from 1: a built-in format's number, or a format code.
 */
export function workbook(sheets, { strings = [], formats = [], date1904 = false, afterRows = "" } = {}) {
  const names = Object.keys(sheets);
  const part = (tag, inside) =>
    `<?xml version="1.0" encoding="UTF-8"?><${tag} xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="${TYPES}">${inside}</${tag}>`;
  const custom = formats.map((code, at) =>
    code.length ? `<numFmt numFmtId="${164 + at}" formatCode="${escaped(code)}"/>` : "",
  );
  const styles = [0, ...formats.map((code, at) => (code.length ? 164 + at : code))].map(
    (id) => `<xf numFmtId="${id}"/>`,
  );
  const listed = names.map(
    (name, at) =>
      `<sheet name="${name}" sheetId="${at + 1}" r:id="rId${at}"${name[0] === "." ? ' state="hidden"' : ""}/>`,
  );
  const parts = {
    "_rels/.rels": links([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml": part(
      "workbook",
      `<workbookPr date1904="${date1904}"/><sheets>${listed.join("")}</sheets>`,
    ),
    "xl/_rels/workbook.xml.rels": links([
      ...names.map((_, at) => ["worksheet", `worksheets/sheet${at + 1}.xml`]),
      ["styles", "/xl/styles.xml"],
      ["sharedStrings", "sharedStrings.xml"],
    ]),
    "xl/styles.xml": part(
      "styleSheet",
      `<numFmts>${custom.join("")}</numFmts><cellStyleXfs><xf numFmtId="9"/></cellStyleXfs><cellXfs>${styles.join("")}</cellXfs>`,
    ),
    "xl/sharedStrings.xml": part("sst", strings.map((inside) => `<si>${inside}</si>`).join("")),
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/sheet${at + 1}.xml`,
        part("worksheet", `<sheetData>${sheets[name]}</sheetData>${afterRows}`),
      ]),
    ),
  };
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), {
      level: 1,
    }),
  );
}
