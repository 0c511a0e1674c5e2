import { stringify } from "csv-stringify/sync";

/** In many countries a spreadsheet splits a line at semicolons, and then pays no heed to our quotes. */
function defused(text: string): string {
  return text.replace(/([;\t\r\n])(?=[" ]*[=+@-])/g, "$1'");
}

/**
 * Streams rows as a download, a page at a time until one is empty. A cell that a spreadsheet would take for a
 * formula gets a leading apostrophe, and the byte order mark tells Excel that the file is UTF-8.
 */
export async function csvResponse<Row extends object>(
  fileName: string,
  columns: string[],
  pageAfter: (last: Row | undefined) => Promise<Row[]>,
): Promise<Response> {
  const options = {
    columns,
    escape_formulas: true,
    cast: { string: defused, object: (value: object) => defused(JSON.stringify(value)) },
    record_delimiter: "windows",
    quoted_match: /[;\t\r\n]/,
  } as const;
  let page = await pageAfter(undefined);
  const stream = new ReadableStream<Uint8Array>({
    start: (controller) =>
      controller.enqueue(Buffer.from(stringify(page, { ...options, header: true, bom: true }))),
    async pull(controller) {
      page = page.length > 0 ? await pageAfter(page.at(-1)) : [];
      if (page.length > 0) controller.enqueue(Buffer.from(stringify(page, options)));
      else controller.close();
    },
  });
  return new Response(stream, {
    headers: {
      "Content-Type": "text/csv; charset=utf-8",
      "Content-Disposition": `attachment; filename="${fileName}"`,
    },
  });
}
