import { flow, LINES, QR_CODE } from "@/label/template/built-in";

// Label Printer Hub's templates, laid out our way.

const { first, second, third } = LINES;
const secondary = { name: "secondary", sample: "Workshop, shelf 3", optional: true };

const FOR_TAPES = ["snipeit", "grocy", "spoolman", null].flatMap((app) =>
  [12, 18, 24].map((mm) => {
    const lines = !app ? [] : mm === 12 ? [first, second] : [first, second, third];
    const id = `${app ?? "qr-only"}-${mm}mm`;
    return { ...flow(id, id, { ...QR_CODE, lines }, [secondary]), media: `tze-${mm}` };
  }),
);

const LISTING = flow(
  "qr_with_listing",
  "QR code and a list",
  { ...QR_CODE, lines: [first, { text: "{{items}}", size: 0.55 }] },
  [{ name: "items", label: "Items", sample: "Screws\nNails", multiline: true }],
);

export const DEPRECATED_TEMPLATES = [...FOR_TAPES, { ...LISTING, media: null }];
