import type { ReactNode } from "react";
import { Input, More, Select } from "../ui/fields";

/** How a table is read. Empty leaves it to the hub. */
export interface Reading {
  sheet: string;
  header_row: string;
  separator: string;
  encoding: string;
}

const ENCODINGS = {
  "windows-1252": "Western European",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  "windows-1255": "Hebrew",
  "windows-1256": "Arabic",
  "windows-1257": "Baltic",
  shift_jis: "Japanese",
  gb18030: "Chinese, simplified",
  big5: "Chinese, traditional",
  "euc-kr": "Korean",
  macintosh: "Old Mac",
};

export function ReadingFields({
  reading,
  isText,
  onChange,
}: {
  reading: Reading;
  isText: boolean;
  onChange(changes: Partial<Reading>): void;
}): ReactNode {
  return (
    <More label="How the file is read">
      <Input
        label="Row with the column names"
        type="number"
        min={0}
        placeholder="Automatic"
        value={reading.header_row}
        onChange={(header_row) => onChange({ header_row })}
      />
      {isText && (
        <div className="grid grid-cols-2 gap-3">
          <Select
            label="Separator"
            value={reading.separator}
            onChange={(separator) => onChange({ separator })}
          >
            <option value="">Automatic</option>
            <option value="comma">Comma</option>
            <option value="semicolon">Semicolon</option>
            <option value="tab">Tab</option>
            <option value="pipe">Vertical bar</option>
          </Select>
          <Select label="Encoding" value={reading.encoding} onChange={(encoding) => onChange({ encoding })}>
            <option value="">Automatic</option>
            {Object.entries(ENCODINGS).map(([value, name]) => (
              <option key={value} value={value}>
                {name}
              </option>
            ))}
          </Select>
        </div>
      )}
    </More>
  );
}
