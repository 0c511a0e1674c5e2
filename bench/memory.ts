import { setTimeout as sleep } from "node:timers/promises";
import { csvOf, itemAt, largePdf } from "./heavy";
import { benchHub } from "./hub";
import { compare, skip, under } from "./measure";
import { photograph } from "./pictures";

const REST_MS = 60_000;

/** An evening at home: the console's pages and lists, and six labels of the usual kinds. */
async function useLightly(hub) {
  const paths = ["/", "/jobs", "/api/printers", "/api/templates", "/api/gallery?media=62", "/api/jobs?q=a"];
  for (const path of [...paths, "/api/icons?q=leaf", "/api/trpc/auth.whoami"])
    await (await hub.raw(path)).text();
  const prints = [
    ["/api/print", { template_id: "text", data: { text: "Basil" } }],
    ["/api/print", { template_id: "text", data: { text: "Kürbissuppe" } }],
    ["/api/print", itemAt(1)],
    ["/api/print", { template_id: "gallery:freezer", data: { food: "Peas" } }],
    ["/api/print", { template_id: "gallery:wifi", data: { network: "Home", password: "correct horse" } }],
    ["/api/webhook/grocy", { product: "Rice", grocycode: "grcy:p:1" }],
  ];
  await (await hub.raw("/api/render/preview", prints[0][1])).arrayBuffer();
  for (const [path, body] of prints) await hub.ended(await hub.call(path, body));
}

async function useHeavily(hub) {
  const [csv, pdf, photo] = [
    csvOf(10_000, 22),
    await largePdf(24),
    await (await photograph(4000, 3000)).jpeg({ quality: 95 }).toBuffer(),
  ];
  for (let round = 0; round < 4; round++) {
    await hub.ended(await hub.upload("/api/print/table?template_id=qr_two_lines&rows=2-50", csv));
    await hub.ended(await hub.upload("/api/print/image", pdf));
    await hub.ended(await hub.upload("/api/print/image?dither=true", photo));
  }
}

export async function memory() {
  if (process.platform !== "linux") return skip("Memory is read on Linux only.");
  const hubs = [await benchHub(), await benchHub(), await benchHub()];
  const [, light, heavy] = hubs;
  for (const hub of [light, heavy]) await useLightly(hub);
  await useHeavily(heavy);
  await sleep(REST_MS);
  const [fresh, afterLight, afterHeavy] = hubs.map((hub) => hub.megabytes("VmRSS"));
  under("after a start", fresh, 200);
  under("after light use", afterLight, 200);
  compare("a minute after heavy uploads, against that", [afterHeavy, afterLight], "MB", { most: 1.15 });
  under("the peak during those uploads", heavy.megabytes("VmHWM"), 1024);
}
