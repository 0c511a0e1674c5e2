import { pageHeaders } from "../api";
import { hubFetch } from "../hub-fetch";

/** Enough for the width of a 62 mm roll at 300 dpi, and more. */
const LONGEST_SIDE = 1200;
/** A template travels in a request of at most 1 MB, with all of its images. */
const MAX_CHARACTERS = 300_000;

/** Any picture that the browser can read, made small enough to embed in a template. */
export async function embeddable(file: File): Promise<{ image: string; ratio: number }> {
  const source = new Image();
  source.src = await new Promise<string>((resolve) => {
    const reader = new FileReader();
    reader.onloadend = () => resolve(String(reader.result));
    reader.readAsDataURL(file);
  });
  await source.decode();
  const { naturalWidth: width, naturalHeight: height } = source;
  const longest = Math.max(width, height);
  const canvas = document.createElement("canvas");
  for (
    let side = file.type === "image/svg+xml" ? LONGEST_SIDE : Math.min(longest, LONGEST_SIDE);
    ;
    side *= 0.75
  ) {
    canvas.width = Math.ceil((width * side) / longest);
    canvas.height = Math.ceil((height * side) / longest);
    const context = canvas.getContext("2d");
    if (!context) throw new Error("The browser cannot draw");
    context.fillStyle = "white";
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.drawImage(source, 0, 0, canvas.width, canvas.height);
    const image = [canvas.toDataURL("image/png"), canvas.toDataURL("image/jpeg", 0.85)].find(
      (one) => one.length <= MAX_CHARACTERS,
    );
    if (image) return { image, ratio: width / height };
  }
}

export function downloadJson(name: string, value: object): void {
  const href = URL.createObjectURL(
    new Blob([`${JSON.stringify(value, null, 2)}\n`], { type: "application/json" }),
  );
  Object.assign(document.createElement("a"), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

/** Sends a file as it is, and leaves it to the hub to judge it. */
export async function sendFile<Answer>(path: string, body: File | FormData): Promise<Answer> {
  const response = await hubFetch(path, {
    method: "POST",
    body,
    headers: {
      ...(body instanceof File && { "Content-Type": "application/octet-stream" }),
      ...pageHeaders(),
    },
  });
  const answer = await response.json().catch(() => null);
  if (!response.ok)
    throw new Error(answer?.error_message ?? `The hub answered with status ${response.status}.`);
  return answer;
}
