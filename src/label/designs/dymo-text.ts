import {
  type Colour,
  colourOf,
  type Piece,
  quoted,
  type Style,
  type TextObject,
  type Warnings,
} from "./design";
import type { Tag } from "./tree";

/** A format's name lists its parts, as in `WeekdayDayLongMonthLongYear`. */
const DATE_PARTS = new Map(
  Object.entries({
    ...{ Weekday: "dddd,", AbbrWeekday: "ddd,", Day: "D", Year: "YY", LongYear: "YYYY" },
    ...{ Month: "M", AbbrMonth: "MMM", LongMonth: "MMMM" },
  }),
);

/** Null where it is transparent or absent. DYMO Label counts a channel to 255, and DYMO Connect to 1. */
export function paintOf(tag: Tag): Colour | null {
  const [brush] = tag.find("Color");
  const [alpha = 0, red = 0, green = 0, blue = 0] = brush
    ? ["A", "R", "G", "B"].map((channel) => brush.number(channel))
    : ["Alpha", "Red", "Green", "Blue"].map((channel) => tag.number(channel) / 255);
  return alpha < 0.5 ? null : colourOf(red, green, blue);
}

export function alignmentOf(tag: Tag): Pick<TextObject, "align" | "vertical_align"> {
  const [across, down] = [tag.value("HorizontalAlignment"), tag.value("VerticalAlignment")];
  return {
    align: across.startsWith("Center") ? "center" : across === "Right" ? "right" : "left",
    vertical_align: down === "Top" ? "top" : down === "Bottom" ? "bottom" : "middle",
  };
}

/** Of a run, or else of its object. */
function styleOf(run: Tag, object: Tag): Style {
  const fontIn = (tag: Tag): Tag[] => [...tag.find("Font"), ...tag.find("FontInfo")];
  const [font = run] = [...fontIn(run), ...fontIn(object)];
  const has = (name: string): boolean => font.is(name) || font.is(`Is${name}`);
  const paints = [font.at("FontBrush"), run.at("Attributes", "ForeColor"), object.at("ForeColor")];
  return {
    font: font.value("Family") || font.value("FontName"),
    size_pt: font.number("Size") || font.number("FontSize", 12),
    bold: has("Bold"),
    italic: has("Italic"),
    lined: has("Underline") || has("Strikeout"),
    colour: paints.map(paintOf).find(Boolean) ?? "black",
  };
}

function dateFormatOf(tag: Tag, warnings: Warnings): string {
  const name = tag.value("DateTimeFormat") || tag.value("DateFormat");
  const parts = (name.match(/(Abbr|Long)?(Weekday|Day|Month|Year)/g) ?? [])
    .slice(0, 4)
    .flatMap((one) => DATE_PARTS.get(one) ?? []);
  let date = parts.join(parts.includes("M") ? "/" : " ").replace(/D (?=Y)/, "D, ");
  if (!date && name !== "None") {
    date = name.startsWith("Long") ? "dddd, MMMM D, YYYY" : "YYYY-MM-DD";
    warnings.add("style", `The date followed the settings of a computer. It is now written as ${date}.`);
  }
  const time = tag.is("Use24HourFormat") ? "HH:mm" : "h:mm A";
  return tag.is("IncludeTime") || !date ? `${date} ${time}`.trim() : date;
}

function serialOf(tag: Tag, warnings: Warnings): string {
  const counter = /[a-z\d]{1,64}/.exec(tag.value("Name").toLowerCase())?.[0] ?? "default";
  const digits = tag.is("UseLeadingZeros") ? Math.min(15, Math.max(1, tag.number("FormatWidth"))) : 1;
  const stood = tag.number("Current", tag.number("Start", 1));
  warnings.add(
    "value",
    `The number stood at ${stood}. It now comes from the hub's counter ${quoted(counter)}, in steps of 1.`,
  );
  return `{{@serial:${counter}|${"0".repeat(digits)}}}`;
}

/** Each piece with the tag that has its style. */
function runsOf(tag: Tag, warnings: Warnings): [Piece, Tag][] {
  if (tag.name === "DateTimeObject" || tag.name === "CounterObject") {
    const placeholder =
      tag.name === "CounterObject" ? serialOf(tag, warnings) : `{{@date|${dateFormatOf(tag, warnings)}}}`;
    return [tag.at("PreText").text, { placeholder }, tag.at("PostText").text].map((piece) => [piece, tag]);
  }
  if (tag.at("StyledText").exists)
    return tag
      .at("StyledText")
      .all("Element")
      .map((run) => [run.at("String").text, run]);
  if (!tag.at("FormattedText").exists) return [[tag.at("Text").text, tag]];
  return tag
    .at("FormattedText")
    .all("LineTextSpan")
    .flatMap((line, index): [Piece, Tag][] => {
      const spans = line.children.map((span, at): [Piece, Tag] => {
        const [column, value] = [span.value("ColumnName"), span.at("Text").text];
        // A span of one space is saved empty.
        return [
          column ? { column, value } : value || (at > 0 && at < line.children.length - 1 ? " " : ""),
          span,
        ];
      });
      return index > 0 ? [["\n", line], ...spans] : spans;
    });
}

export function textOf(tag: Tag, warnings: Warnings): Omit<TextObject, "rotation"> {
  const runs = runsOf(tag, warnings).slice(0, 500);
  const stacked = tag.is("Verticalized") || tag.is("IsVertical");
  const lengthOf = (piece: Piece): number => (typeof piece === "string" ? piece.trim().length : 1);
  const fit = tag.value("TextFitMode") || tag.value("FitMode") || tag.at("FormattedText").value("FitMode");
  return {
    ...alignmentOf(tag.at("HorizontalAlignment").exists ? tag : tag.at("FormattedText")),
    type: "text",
    pieces: runs.map(([piece]) => (stacked && typeof piece === "string" ? [...piece].join("\n") : piece)),
    runs:
      runs.length > 0
        ? runs.map(([piece, run]) => [styleOf(run, tag), lengthOf(piece)])
        : [[styleOf(tag, tag), 1]],
    wrap: false,
    fit: fit === "AlwaysFit" ? "fill" : "shrink",
  };
}
