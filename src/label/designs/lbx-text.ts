import {
  type DesignObject,
  ground,
  type Piece,
  quoted,
  shownBy,
  type Style,
  type TextObject,
  type Warnings,
} from "./design";
import { commonOf, inkOf } from "./lbx-shapes";
import type { Tag } from "./tree";

/** The column that each merge field stands for. */
export type Columns = ReadonlyMap<string, string>;

/** It stands in a text for the object in its run. */
const INNER = "\u007f";
const UNITS = new Map(Object.entries({ HOURS: "h", DAYS: "d", WEEKS: "w", MONTHS: "m", YEARS: "y" }));

function styleOf(owner: Tag): Style {
  const [font, more] = [owner.at("ptFontInfo", "logFont"), owner.at("ptFontInfo", "fontExt")];
  return {
    font: font.value("name"),
    size_pt: more.number("size", 12),
    bold: font.number("weight") >= 600,
    italic: font.is("italic"),
    lined:
      more.number("underline") + more.number("strikeout") > 0 || more.is("underline") || more.is("strikeout"),
    colour: inkOf(more.value("textColor")),
  };
}

function alignmentOf(tag: Tag): Pick<TextObject, "align" | "vertical_align"> {
  const [across, down] = [tag.value("horizontalAlignment"), tag.value("verticalAlignment")];
  return {
    align: across === "CENTER" ? "center" : across === "RIGHT" ? "right" : "left",
    vertical_align: down === "CENTER" ? "middle" : down === "BOTTOM" ? "bottom" : "top",
  };
}

export function piecesOf(object: Tag, value: string, columns: Columns): Piece[] {
  const merged = object.at("objectStyle", "expanded").value("dbMergeFieldStyleName");
  return [merged ? { column: columns.get(merged) || merged, value } : value];
}

function contentOf(text: Tag, columns: Columns, warnings: Warnings): Piece[] {
  const data = text.at("data").text;
  if (!data.includes(INNER)) return piecesOf(text, data, columns);
  const inner = text.find("innerObject").flatMap((one) => one.children);
  return data.split(INNER, 200).flatMap((fixed, at) => {
    const object = at > 0 ? inner[at - 1] : undefined;
    if (object?.name === "text") return [...contentOf(object, columns, warnings), fixed];
    if (object?.name === "datetime") return [datePiece(object, warnings), fixed];
    if (at > 0) warnings.add("dropped", `A symbol or picture inside the text ${quoted(data)} was left out.`);
    return fixed;
  });
}

export function textOf(text: Tag, columns: Columns, warnings: Warnings): DesignObject[] {
  const [control, setting, common] = [text.at("textControl"), text.at("textStyle"), commonOf(text)];
  let pieces = contentOf(text, columns, warnings);
  const title = `The text ${quoted(shownBy(pieces))}`;
  if (setting.is("vertical"))
    pieces = pieces.map((one) => (typeof one === "string" ? [...one.replaceAll("\n", "")].join("\n") : one));
  if (setting.number("charSpace") !== 0 || setting.number("lineSpace") !== 0)
    warnings.add("style", `${title} has the usual spacing, in place of its own.`);
  const effect = text.at("ptFontInfo", "fontExt").value("effect");
  if (!["", "NOEFFECT"].includes(effect))
    warnings.add("style", `${title} has lost its effect, ${quoted(effect.toLowerCase())}.`);
  const runs = text
    .all("stringItem")
    .map((run): [Style, number] => [
      styleOf(run.at("ptFontInfo").exists ? run : text),
      run.number("charLen"),
    ]);
  const object: DesignObject = {
    ...common,
    ...alignmentOf(text.at("textAlign")),
    type: "text",
    pieces,
    runs: runs.length > 0 ? runs : [[styleOf(text), 1]],
    wrap: control.is("autoLF") || control.value("control").startsWith("LONGTEXT"),
    fit: ["AUTOLEN", "FREE", "LONGTEXT"].includes(control.value("control")) ? "grow" : "shrink",
  };
  const back = text.at("objectStyle").value("backColor");
  return back && inkOf(back) !== "white" ? [ground(common.box, inkOf(back)), object] : [object];
}

/** The file numbers its formats, and Brother does not say what the numbers mean. */
function datePiece(date: Tag, warnings: Warnings): Piece {
  const [style, saved] = [date.at("dateTimeStyle"), date.at("dateAndTime")];
  const isTime = style.value("mode") === "TIME";
  warnings.add("style", isTime ? "The time is written like 14:30." : "The date is written like 2030-12-31.");
  if (!style.is("atPrint") && saved.exists) {
    const time = ["hour", "minute"].map((part) => saved.value(part).padStart(2, "0")).join(":");
    return isTime ? time : saved.value("date");
  }
  const [amount, unit] = [Math.round(style.number("addPeriod")), UNITS.get(style.value("units"))];
  const canShift = unit && Math.abs(amount) <= 9999;
  if (style.is("addtion") && !canShift)
    warnings.add("dropped", "What is added to the time of printing was left out.");
  const shift = style.is("addtion") && canShift ? `${amount < 0 ? "" : "+"}${amount}${unit}` : "";
  return { placeholder: `{{@date${shift}|${isTime ? "HH:mm" : "YYYY-MM-DD"}}}` };
}

export function dateOf(date: Tag, warnings: Warnings): DesignObject {
  return {
    ...commonOf(date),
    ...alignmentOf(date.at("dateTimeStyle")),
    type: "text",
    pieces: [datePiece(date, warnings)],
    runs: [[styleOf(date), 1]],
    wrap: false,
    fit: "shrink",
  };
}
