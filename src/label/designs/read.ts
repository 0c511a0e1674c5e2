import { Archive, type ArchiveKind } from "../files/archive";
import { readXml } from "../files/xml";
import { isLabelError, LabelError } from "../label-error";
import { checkCount, type Design, type Warnings } from "./design";
import { readConnect, readLabel } from "./dymo";
import { readLbx } from "./lbx";
import { treeOf } from "./tree";

const DESIGN: ArchiveKind = {
  name: "design",
  megabytes: 50,
  ifTooLarge: "Use smaller pictures.",
  piece: { name: "A text or picture of the design", megabytes: 16 },
};

const refusal = (message: string): LabelError => new LabelError("validation_error", message, "file");

/** Programs that write XML through .NET often do so in UTF-16, and older ones in Windows-1252. */
function inUtf8(file: Uint8Array): Uint8Array {
  const start = Buffer.from(file.subarray(0, 100)).toString("latin1");
  const declared = /^<\?xml[^>]*encoding=["'](iso-8859-1|windows-1252)["']/i.exec(start)?.[1];
  const encoding = start.startsWith("\xff\xfe")
    ? "utf-16le"
    : start.startsWith("\xfe\xff")
      ? "utf-16be"
      : declared;
  return encoding ? Buffer.from(new TextDecoder(encoding).decode(file)) : file;
}

async function designIn(file: Uint8Array, warnings: Warnings): Promise<Design | null> {
  if (file[0] === 0x50 && file[1] === 0x4b) {
    const archive = await Archive.open(file, DESIGN);
    return archive.has("label.xml") ? readLbx(archive, warnings) : null;
  }
  const xml = inUtf8(file);
  if (!new TextDecoder().decode(xml.subarray(0, 100)).trimStart().startsWith("<")) return null;
  const root = await treeOf((listener) => readXml([xml], listener, DESIGN.piece));
  if (root.name === "DieCutLabel" || root.name === "ContinuousLabel") return readLabel(root, warnings);
  return root.name === "DesktopLabel" && root.at("DYMOLabel").exists
    ? readConnect(root.at("DYMOLabel"), warnings)
    : null;
}

/** The format is told from the content. Nothing that the file points to is opened. */
export async function readDesign(file: Uint8Array, warnings: Warnings): Promise<Design> {
  const design = await designIn(file, warnings).catch((error: unknown) => {
    throw isLabelError(error) ? error : refusal("The design is damaged or cut short.");
  });
  if (!design) throw refusal("The file is not a design of P-touch Editor (.lbx) or DYMO (.label or .dymo).");
  checkCount(design.objects.length);
  return design;
}
