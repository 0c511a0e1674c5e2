import type { z } from "zod";
import { toHubError } from "@/server/core/errors";
import type { ToolName } from "@/server/identity/access/tools";
import type { JobView } from "@/server/printing/jobs/view";
import { printOptions } from "@/server/printing/orders/schemas";
import type { Context } from "../http/context";
import type { Catalogue, Plan } from "./plan";
import type { Answer } from "./schemas";
import { type listedPrinter, TOOLS } from "./tools";

type Printer = z.infer<typeof listedPrinter>;

export interface Situation extends Catalogue {
  ctx: Context;
  allowed: ToolName[];
  printers: Printer[];
  /** The printer that the person has in front of them. */
  usual?: string;
}

export type Outcome = Pick<Answer, "proposal"> & { content: string; sources: ToolName[]; asks?: boolean };

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
const withheld = (what: string): Outcome => ({
  content: `You may not ${what} here. An admin can change that.`,
  sources: [],
});

async function propose(
  { ctx, allowed, printers, templates, usual }: Situation,
  plan: Plan,
): Promise<Outcome> {
  if (!allowed.includes("print_label")) return withheld("print");
  const sources: ToolName[] = allowed.filter((name) => name.startsWith("list_"));
  const ask = (content: string): Outcome => ({ content, sources, asks: true });
  const usable = printers.filter(({ relation }) => relation !== "viewer");
  const printer = plan.printer
    ? printers.find(({ slug }) => slug === plan.printer)
    : (usable.find(({ slug, status }) => [slug, status.printer_id].includes(usual ?? "")) ??
      usable.find(({ is_default }) => is_default) ??
      (usable.length === 1 ? usable[0] : undefined));
  if (!printer && usable.length > 1)
    return ask(`Which printer: ${usable.map(({ name }) => name).join(" or ")}?`);
  if (printer?.relation === "viewer") return withheld(`print on ${printer.name}`);
  const copies = printOptions.shape.copies.safeParse(plan.copies ?? 1).data;
  if (!copies) return ask("A job can have 1 to 100 copies. How many do you want?");

  const data = Object.fromEntries(plan.fields.map(({ name, value }) => [name, value]));
  const proposal = {
    printer: printer?.slug,
    template_id: plan.template ?? "text",
    data,
    options: { copies },
  };
  let labels = copies;
  if (allowed.includes("preview_label")) {
    sources.push("preview_label");
    try {
      labels *= (await TOOLS.preview_label.run(ctx, proposal)).label_count;
    } catch (cause) {
      const error = toHubError(cause);
      if (error.status === 422 || error.status === 409) return ask(error.message);
      throw error;
    }
  }
  const assumed = (templates.find(({ key }) => key === proposal.template_id)?.fields ?? [])
    .filter((field) => field.numeric && field.default !== null && !(field.name in data))
    .map((field) => ` ${field.label}: ${field.default}, unless you say otherwise.`);
  const waits = printer?.status.message ? ` It will wait, though. ${printer.status.message}` : "";
  return {
    content: `Ready to print ${counted(labels, "label")}${printer ? ` on ${printer.name}` : ""}.${assumed.join("")}${waits}`,
    sources,
    proposal,
  };
}

function stateOf({ name, status, queue_depth }: Printer): string {
  const waiting = queue_depth > 0 ? ` Its queue holds ${counted(queue_depth, "job")}.` : "";
  if (status.message) return `${name} is not printing. ${status.message}${waiting}`;
  return `${name} is ${status.cooling ? "cooling down" : status.reported ? "ready" : "reachable"}, with ${status.media_name}.${waiting}`;
}

function lineOf({
  title,
  printer_name,
  state,
  confirmed,
  labels_printed,
  label_count,
  error_message,
}: JobView): string {
  const words =
    state === "done"
      ? confirmed
        ? "printed"
        : "sent, but not confirmed"
      : `${state}, with ${labels_printed} of ${label_count} out`;
  return `“${title ?? "A job"}” on ${printer_name} is ${words}. ${error_message ?? ""}`.trim();
}

async function reportStatus({ ctx, allowed, printers }: Situation, plan: Plan): Promise<Outcome> {
  if (!allowed.includes("printer_status") || !allowed.includes("list_printers"))
    return withheld("ask about printers");
  const printer = printers.length === 1 ? printers[0] : printers.find(({ slug }) => slug === plan.printer);
  if (!printer)
    return {
      content: printers.map(stateOf).join("\n") || "You have no printer.",
      sources: ["list_printers"],
    };
  const asked = { printer: printer.slug };
  const state = stateOf({ ...printer, status: await TOOLS.printer_status.run(ctx, asked) });
  if (printer.queue_depth === 0 || !allowed.includes("job_status"))
    return { content: state, sources: ["printer_status"] };
  const forAnotherRoll = (await TOOLS.job_status.run(ctx, asked)).jobs.filter(
    (job) => job.state === "paused",
  );
  return {
    content: [state, ...forAnotherRoll.map(lineOf)].join("\n"),
    sources: ["printer_status", "job_status"],
  };
}

async function reportQueue({ ctx, allowed, printers }: Situation, plan: Plan): Promise<Outcome> {
  if (!allowed.includes("job_status")) return withheld("ask about jobs");
  const printer = printers.find(({ slug }) => slug === plan.printer);
  const depth = (printer ? [printer] : printers).reduce((sum, { queue_depth }) => sum + queue_depth, 0);
  const { jobs } = await TOOLS.job_status.run(ctx, { printer: printer?.slug });
  const open = `${depth === 0 ? "Nothing is" : `${counted(depth, "job")} ${depth === 1 ? "is" : "are"}`} waiting${printer ? ` for ${printer.name}` : ""}.`;
  const lines = [
    ...(printers.length > 0 ? [open] : []),
    ...(!printer && jobs.length > 0 ? ["The latest jobs:"] : []),
    ...jobs.map(lineOf),
  ];
  return { content: lines.join("\n") || "There are no jobs.", sources: ["job_status"] };
}

/** Runs read-only tools, and puts what they answer into fixed sentences. No model sees it. */
export async function carryOut(situation: Situation, plan: Plan): Promise<Outcome> {
  const { allowed, printers, templates } = situation;
  const list = (tool: ToolName, what: string, lines: string[]): Outcome =>
    allowed.includes(tool)
      ? { content: lines.join("\n") || `You have no ${what}.`, sources: [tool] }
      : withheld(`list ${what}`);
  switch (plan.action === "use_tools" ? plan.intent : "other") {
    case "print":
      return propose(situation, plan);
    case "status":
      return reportStatus(situation, plan);
    case "queue":
      return reportQueue(situation, plan);
    case "printers":
      return list("list_printers", "printers", printers.map(stateOf));
    case "templates":
      return list(
        "list_templates",
        "templates",
        templates.map(
          ({ name, fields }) => `${name}: ${fields.map(({ label }) => label).join(", ") || "no fields"}`,
        ),
      );
    case "cancel":
      return {
        content: "I do not cancel jobs myself. Open Jobs, and choose Cancel job beside the one you mean.",
        sources: [],
      };
    case "other":
      return {
        content: plan.reply || "What would you like to do?",
        sources: [],
        asks: plan.requires_clarification || !plan.reply,
      };
  }
}
