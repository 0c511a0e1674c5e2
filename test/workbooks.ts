import { CFB, utils, write } from "@e965/xlsx";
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
 * `before` and `afterRows` go around each sheet's rows, `settings` into the workbook, and `table` on the first sheet.
 */
export function workbook(
  sheets,
  {
    strings = [],
    formats = [],
    date1904 = false,
    before = "",
    afterRows = "",
    settings = "",
    table = "",
  } = {},
) {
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
      `<workbookPr date1904="${date1904}"/><sheets>${listed.join("")}</sheets>${settings}`,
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
    ...(table && {
      "xl/worksheets/_rels/sheet1.xml.rels": links([["table", "../tables/table1.xml"]]),
      "xl/tables/table1.xml": table,
    }),
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/sheet${at + 1}.xml`,
        part("worksheet", `${before}<sheetData>${sheets[name]}</sheetData>${afterRows}`),
      ]),
    ),
  };
  return zipped(parts);
}

export function zipped(parts) {
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), {
      level: 1,
      mtime: "2030-01-01",
    }),
  );
}

/** An XLS file. `sheets` has each sheet's rows of values by its name, and `more` is added to every sheet. */
export function oldWorkbook(sheets, { active = 0, more = {}, hiddenRow } = {}) {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(book, Object.assign(utils.aoa_to_sheet(rows), more), name);
  const file = write(book, { type: "buffer", bookType: "biff8" });
  // The library always saves on the first sheet.
  const streams = CFB.read(file, { type: "buffer" });
  const records = Buffer.from(CFB.find(streams, "/Workbook").content);
  records.writeUInt16LE(active, records.indexOf(Buffer.from([0x3d, 0, 18, 0])) + 14);
  // Nor does it hide a row. The record for that goes before the end of the last sheet.
  const hiding = Buffer.from([8, 2, 16, 0, hiddenRow - 1, 0, 0, 0, 0, 0, 255, 0, 0, 0, 0, 0, 0x20, 1, 15, 0]);
  const end = records.lastIndexOf(Buffer.from([10, 0, 0, 0]));
  const parts = hiddenRow ? [records.subarray(0, end), hiding, records.subarray(end)] : [records];
  CFB.utils.cfb_add(streams, "/Workbook", Buffer.concat(parts));
  return Buffer.from(CFB.write(streams, { type: "buffer" }));
}

export const odsCell = (text, attributes = 'office:value-type="string"') =>
  `<table:table-cell ${attributes}><text:p>${escaped(text)}</text:p></table:table-cell>`;

export const odsRow = (cells, attributes = "") =>
  `<table:table-row ${attributes}>${cells.map((cell) => (cell.startsWith("<") ? cell : odsCell(cell))).join("")}</table:table-row>`;

/** An ODS file. `sheets` has the XML inside each sheet by its name; one that starts with a dot is hidden. */
export function openWorkbook(sheets, active = "") {
  const type = "application/vnd.oasis.opendocument.spreadsheet";
  const tables = Object.entries(sheets).map(
    ([name, inside]) =>
      `<table:table table:name="${name}" table:style-name="${name[0] === "." ? "off" : "on"}">${inside}</table:table>`,
  );
  const styles =
    '<style:style style:name="off" style:family="table"><style:table-properties table:display="false"/></style:style>';
  return zipped({
    mimetype: type,
    "styles.xml": "<office:document-styles/>",
    "META-INF/manifest.xml": `<manifest:manifest><manifest:file-entry manifest:full-path="/" manifest:media-type="${type}"/></manifest:manifest>`,
    "content.xml": `<office:document-content><office:automatic-styles>${styles}</office:automatic-styles><office:body><office:spreadsheet>${tables.join("")}</office:spreadsheet></office:body></office:document-content>`,
    "settings.xml": `<office:settings><config:config-item config:name="ActiveTable">${active}</config:config-item></office:settings>`,
  });
}
