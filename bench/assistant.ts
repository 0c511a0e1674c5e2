import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { serveHub } from "../test/process";

const PRINTERS = { kitchen: "Kitchen", office: "Office QL", workshop: "Workshop" };
const TOPICS = {
  status: /printer_status|^list_printers$/,
  queue: /^job_status$/,
  templates: /^list_templates$/,
  words: /^$/,
};

/** "wrong" is a label or an answer that was not asked for. A needless question back does less harm. */
function judge({ decision, response, proposal }, expected) {
  const { asks, topic, printer, text, template = "text", data = { text }, copies = 1 } = expected;
  if (response.requires_clarification) return asks ? "right" : "asked";
  if (asks || (topic && proposal)) return "wrong";
  if (topic === "end") return decision.action === "end" ? "right" : "wrong";
  const named = Object.keys(PRINTERS).filter((slug) => response.content.includes(PRINTERS[slug]));
  const right = topic
    ? decision.action !== "end" &&
      TOPICS[topic].test(response.sources.join()) &&
      (!printer || named.join() === printer)
    : isDeepStrictEqual(proposal, {
        printer: printer ?? "kitchen",
        template_id: template,
        data,
        options: { copies },
      });
  return right ? "right" : "wrong";
}

export async function assistant() {
  const DATA_DIR = mkdtempSync(join(tmpdir(), "label-hub-bench-"));
  const model = Object.entries(process.env).flatMap(([name, value]) =>
    name.startsWith("PRINTER_HUB_ASSISTANT_") ? [[name.slice(12), value]] : [],
  );
  const hub = await serveHub({ DATA_DIR, ...Object.fromEntries(model) });
  async function post(path, body) {
    const response = await fetch(hub.url + path, {
      method: "POST",
      headers: { "x-label-hub-key": hub.key },
      body: JSON.stringify(body),
    });
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  }
  try {
    for (const [slug, name] of Object.entries(PRINTERS)) {
      await post("/api/printers", {
        slug,
        name,
        is_default: slug === "kitchen",
        connection: { type: "virtual" },
      });
    }
    await post("/api/templates", {
      key: "spice",
      name: "Spice jar",
      definition: { schema_version: 1, layout: "flow", lines: [{ text: "{{spice}}" }] },
    });
    const { about: _, ...sets } = JSON.parse(readFileSync("bench/assistant-requests.json", "utf8"));
    for (const [name, requests] of Object.entries(sets)) {
      const counts = { right: 0, asked: 0, wrong: 0, byModel: 0 };
      for (const [message, expected] of requests) {
        const answer = await post("/api/assistant", { message });
        const verdict = judge(answer, expected);
        counts[verdict]++;
        counts.byModel += Number(answer.decision.source === "model");
        if (verdict !== "right")
          console.log(
            `  ${verdict}: ${message} -> ${JSON.stringify(answer.proposal ?? answer.response.content)}`,
          );
      }
      const share = Math.round((100 * counts.right) / requests.length);
      console.log(
        `${name}: ${counts.right} of ${requests.length} right (${share}%), ${counts.asked} asked back, ${counts.wrong} wrong. A model decided ${counts.byModel}.`,
      );
    }
  } finally {
    await hub.stop();
    rmSync(DATA_DIR, { recursive: true, force: true });
  }
}
