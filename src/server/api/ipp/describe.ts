import { findMedium, findModel } from "@/printer/families";
import type { Printer } from "@/server/core/database/generated/client";
import { holdUp, loadedMedia } from "@/server/printing/printers/status";
import { ippPathOf } from "../sockets/ipp-path";
import { mediaAttributes } from "./media";
import { Operation } from "./status";
import { FORMATS, JOB_TEMPLATE, MAX_COPIES, UNKNOWN_FORMAT } from "./ticket";
import * as v from "./values";

export const ICON_SIZES = [48, 128, 512];
/** For the document of a job that has been created. */
export const WAIT_SECONDS = 300;

const State = { idle: 3, processing: 4, stopped: 5 };
const [NO_FINISHING, PORTRAIT, NORMAL_QUALITY] = [3, 3, 4];
const USUAL_DPI = 300;

const REASONS: Record<string, string> = {
  printer_cover_open: "cover-open",
  tape_empty: "media-empty",
  tape_mismatch: "media-needed",
  unsupported_tape: "media-needed",
  roll_refused: "media-needed",
  ribbon_empty: "marker-supply-empty",
  device_paused: "paused",
  media_unknown: "media-needed",
  printer_jam: "media-jam",
  printer_offline: "offline",
  printer_paused: "paused",
};

/** What the attributes and the announcement have to agree on. */
export function factsOf(printer: Printer) {
  const [model, medium] = [findModel(printer.model), findMedium(printer.model, loadedMedia(printer))];
  // With its cover open a printer may name no roll. A computer that adds it then keeps the default for good.
  const usual = medium ?? findMedium(printer.model, printer.media);
  const [dpi, colour] = [model?.dpi ?? USUAL_DPI, usual?.twoColour ?? false];
  const [make, product] = [model?.make ?? "Label Hub", model?.id ?? "Printer"];
  const urf = ["V1.5", "W8", ...(colour ? ["SRGB24"] : []), "PQ4", `RS${dpi}`];
  return { model, medium, usual, dpi, colour, make, product, urf, makeAndModel: `${make} ${product}` };
}

export interface Asked {
  /** With its port, as the caller reached it. */
  host: string;
  /** The printer's page in the console. */
  page: string;
  needsKey: boolean;
  isPrinting: boolean;
}

/** Anybody may read these, so they hold nothing of jobs, people or the printer's connection. */
export function printerAttributes(
  printer: Printer,
  { host, page, needsKey, isPrinting }: Asked,
): Record<string, v.Listing> {
  const { model, medium, usual, dpi, colour, make, product, urf, makeAndModel } = factsOf(printer);
  const held = holdUp(printer);
  const changed = new Date(Math.max(Number(printer.statusAt), Number(printer.updatedAt)));
  const authentication = needsKey ? "basic" : "none";
  const template = {
    ...mediaAttributes(model, usual, medium !== undefined),
    "copies-default": v.integer(1),
    "copies-supported": v.range(1, MAX_COPIES),
    ...only("finishings", v.enumerated(NO_FINISHING)),
    ...only("orientation-requested", v.enumerated(PORTRAIT)),
    ...only("output-bin", v.keyword("face-up")),
    ...only("print-quality", v.enumerated(NORMAL_QUALITY)),
    ...only("print-rendering-intent", v.keyword("auto")),
    ...only("printer-resolution", v.resolution(dpi)),
    ...only("sides", v.keyword("one-sided")),
    "overrides-supported": v.keyword("document-number", "document-numbers", "pages"),
    "page-ranges-supported": v.boolean(true),
    "print-color-mode-default": v.keyword(colour ? "color" : "monochrome"),
    "print-color-mode-supported": v.keyword("auto", "monochrome", ...(colour ? ["color"] : [])),
    "print-content-optimize-default": v.keyword("auto"),
    "print-content-optimize-supported": v.keyword("auto", "graphic", "photo", "text", "text-and-graphic"),
  };
  const description = {
    "charset-configured": v.charset("utf-8"),
    "charset-supported": v.charset("utf-8"),
    "color-supported": v.boolean(colour),
    "compression-supported": v.keyword("gzip", "none"),
    "document-format-default": v.mimeType(UNKNOWN_FORMAT),
    "document-format-supported": v.mimeType(UNKNOWN_FORMAT, ...FORMATS),
    "generated-natural-language-supported": v.language("en"),
    ...only("identify-actions", v.keyword("display")),
    "ipp-features-supported": v.keyword("ipp-everywhere"),
    "ipp-versions-supported": v.keyword("1.1", "2.0"),
    "job-creation-attributes-supported": v.keyword(...JOB_TEMPLATE, "ipp-attribute-fidelity", "job-name"),
    "job-ids-supported": v.boolean(true),
    "multiple-document-jobs-supported": v.boolean(false),
    "multiple-operation-time-out": v.integer(WAIT_SECONDS),
    "multiple-operation-time-out-action": v.keyword("abort-job"),
    "natural-language-configured": v.language("en"),
    "operations-supported": v.enumerated(...Object.values(Operation)),
    "pages-per-minute": v.integer(30),
    "pages-per-minute-color": colour ? v.integer(10) : [],
    "pdl-override-supported": v.keyword("attempted"),
    "preferred-attributes-supported": v.boolean(false),
    "printer-config-change-date-time": v.dateTime(changed),
    "printer-config-change-time": v.seconds(changed),
    "printer-current-time": v.dateTime(new Date()),
    "printer-device-id": v.text(`MFG:${make};MDL:${product};CMD:PDF,JPEG,PWGRaster,URF;`),
    "printer-geo-location": v.unknown,
    "printer-get-attributes-supported": v.keyword("document-format"),
    "printer-icons": v.uri(...ICON_SIZES.map((size) => `http://${host}/icon-${size}.png`)),
    "printer-info": v.text(printer.name),
    "printer-is-accepting-jobs": v.boolean(true),
    "printer-kind": v.keyword("label", "roll"),
    "printer-location": v.text(""),
    "printer-make-and-model": v.text(makeAndModel),
    "printer-more-info": v.uri(page),
    "printer-name": v.name(printer.slug ?? printer.id),
    "printer-organization": v.text(""),
    "printer-organizational-unit": v.text(""),
    "printer-state": v.enumerated(held ? State.stopped : isPrinting ? State.processing : State.idle),
    "printer-state-change-date-time": v.dateTime(changed),
    "printer-state-change-time": v.seconds(changed),
    "printer-state-message": v.text(held?.message ?? "", 1023),
    "printer-state-reasons": v.keyword(held ? (REASONS[held.code] ?? "other") : "none"),
    // A level of -2 is unknown.
    "printer-supply": v.octets(
      `index=1;class=supplyThatIsConsumed;type=other;unit=percent;maxcapacity=100;level=${held?.code === "tape_empty" ? 0 : -2};`,
    ),
    "printer-supply-description": v.text(medium?.name ?? "No roll"),
    "printer-supply-info-uri": v.uri(page),
    "printer-up-time": v.seconds(new Date()),
    "printer-uri-supported": v.uri(
      ...["ipp", "ipps"].map((scheme) => `${scheme}://${host}${ippPathOf(printer)}`),
    ),
    "printer-uuid": v.uri(`urn:uuid:${printer.id}`),
    "pwg-raster-document-resolution-supported": v.resolution(dpi),
    "pwg-raster-document-sheet-back": v.keyword("normal"),
    "pwg-raster-document-type-supported": v.keyword("black_1", "sgray_8", ...(colour ? ["srgb_8"] : [])),
    // It is required, and counts the jobs that the caller may see. Here that is none.
    "queued-job-count": v.integer(0),
    "urf-supported": v.keyword(...urf),
    "uri-authentication-supported": v.keyword(authentication, authentication),
    "uri-security-supported": v.keyword("none", "tls"),
    "which-jobs-supported": v.keyword("completed", "not-completed", "all"),
  };
  return { "job-template": template, "printer-description": description };
}

function only(name: string, value: v.Listing[string]): v.Listing {
  return { [`${name}-default`]: value, [`${name}-supported`]: value };
}
