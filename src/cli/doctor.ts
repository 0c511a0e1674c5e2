import { accessSync, constants, existsSync, statfsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import type { PrinterStatus } from "@/printer/driver";
import { createDriver, findModel, findUsbPrinters, MODELS, remedyFor } from "@/printer/families";
import { FAULTS } from "@/printer/faults";
import { systemWiring, type Wiring } from "@/printer/transports/wiring";
import { databaseFile } from "@/server/core/database/folder";
import { loadSqlite } from "@/server/core/database/sqlite";
import { readSettings } from "@/server/core/settings/settings";
import { Exit } from "./exit";
import { showJson, showTable } from "./output";
import { type HubFlags, whyUnreachable, withHub } from "./remote/connect";

export interface Finding {
  check: string;
  status: "ok" | "warn" | "fail";
  detail: string;
}

interface Flags extends HubFlags {
  host?: string;
  model?: string;
  port: number;
  snmpPort: number;
  community: string;
}

const LOW_MEGABYTES = 100;
const NO_SNMP =
  "SNMP does not answer, so rolls go unseen and labels unconfirmed. Switch on SNMP v1 in the printer's web page, and check the community.";
const NO_MODEL = " A make without SNMP is asked only if you give its --model.";
const NO_ANSWER = "It does not say how it is, so faults go unseen and labels unconfirmed. Check the model.";

function checkDataFolder(): Finding[] {
  const { DATA_DIR: folder, DATABASE_URL } = readSettings(process.env);
  if (!DATABASE_URL) loadSqlite();
  const found = (status: Finding["status"], detail: string): Finding[] => [
    { check: "Data folder", status, detail: `${folder} ${detail}` },
  ];
  let nearest = folder;
  while (!existsSync(nearest)) nearest = dirname(nearest);
  if (!statSync(nearest).isDirectory())
    return found("fail", `cannot be a folder, since ${nearest} is a file.`);
  const file = databaseFile(folder);
  try {
    for (const path of existsSync(file) ? [nearest, file] : [nearest]) accessSync(path, constants.W_OK);
  } catch {
    return found("fail", "cannot be written by this user. Fix its owner, or set PRINTER_HUB_DATA_DIR.");
  }
  const { bavail, bsize } = statfsSync(nearest);
  const free = Math.floor((bavail * bsize) / 2 ** 20);
  if (free < LOW_MEGABYTES) return found("fail", `has only ${free} MB left. Free some space.`);
  if (!existsSync(file)) return found("ok", "holds no database yet, and can be written.");
  const sqlite = new (loadSqlite())(file, { readonly: true });
  try {
    if (sqlite.pragma("quick_check", { simple: true }) !== "ok")
      return found("fail", "holds a damaged database. Restore a backup.");
  } finally {
    sqlite.close();
  }
  return found("ok", `holds a sound database, with ${free.toLocaleString("en")} MB free.`);
}

export async function checkUsb(wiring: Wiring): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const { modelId, serial, fault } of await findUsbPrinters(wiring.usb)) {
    const connection = { type: "usb", serial: serial ?? undefined } as const;
    const driver = createDriver({ connection, modelId, mediumId: null, wiring });
    const [trouble] = fault
      ? [fault]
      : (await driver.readStatus({ fresh: true }).finally(() => driver.close())).faults;
    const check = `USB ${modelId}`;
    if (trouble === "device_busy" || trouble === "device_reserved")
      findings.push({
        check,
        status: "warn",
        detail: `That is fine if the hub holds it. ${remedyFor(trouble, modelId)}`,
      });
    else
      findings.push({
        check,
        status: trouble ? "fail" : "ok",
        detail: trouble ? remedyFor(trouble, modelId) : "It can be opened, and answers.",
      });
  }
  return findings.length > 0
    ? findings
    : [{ check: "USB", status: "ok", detail: "No printer is plugged in here." }];
}

async function checkHub(flags: HubFlags): Promise<Finding[]> {
  const health = await fetch(`${flags.url.replace(/\/+$/, "")}/healthz`, {
    signal: AbortSignal.timeout(5000),
  })
    .then((response) => response.json())
    .catch((error: unknown) => error);
  if (!health?.version) return [{ check: "Hub", status: "fail", detail: whyUnreachable(flags.url, health) }];
  const findings: Finding[] = [{ check: "Hub", status: "ok", detail: `Version ${health.version} answers.` }];
  if (!flags.key)
    return [
      ...findings,
      { check: "Printers", status: "warn", detail: "Give --key to check the hub's printers." },
    ];
  await withHub(flags, async ({ client }) => {
    const { printers: _, ...checks } = (await client.health.readiness.query()).checks;
    for (const [name, { status, detail = "" }] of Object.entries(checks)) {
      if (status !== "ok") findings.push({ check: `Hub ${name}`, status, detail });
    }
    for (const { id, slug, connection } of await client.printers.list.query({ limit: 1000 })) {
      const { message, reported, media_name, model } = await client.printers.status.query({
        id,
        refresh: true,
      });
      const unheard =
        connection.type === "tcp" &&
        connection.snmp !== false &&
        findModel(model)?.usesSnmp !== false &&
        !reported;
      const status = message ? "fail" : unheard ? "warn" : "ok";
      findings.push({
        check: `Printer ${slug}`,
        status,
        detail: message ?? (unheard ? NO_SNMP : `${model} with ${media_name}.`),
      });
    }
  }).catch((error: Error) => findings.push({ check: "Printers", status: "fail", detail: error.message }));
  return findings;
}

async function checkHost({ host, port, snmpPort, community, model: named }: Flags): Promise<Finding[]> {
  if (!host) return [];
  const model = findModel(named ?? null);
  if (named && !model) throw new Error(`--model must be one of ${MODELS.map(({ id }) => id).join(", ")}.`);
  function ask(snmp: false | { port: number; community: string }): Promise<PrinterStatus> {
    const connection = { type: "tcp", host: host ?? "", port, snmp } as const;
    const modelId = model?.id ?? null;
    return createDriver({ connection, modelId, mediumId: null, wiring: systemWiring() }).readStatus();
  }
  const bySnmp = model?.usesSnmp ?? true;
  const direct = await ask(false);
  const status = bySnmp ? await ask({ port: snmpPort, community }) : direct;
  const { online } = direct;
  const { reported, mediumId, faults } = status;
  const modelId = status.modelId ?? model?.id ?? null;
  const says = [
    `It is a ${modelId}${mediumId === undefined ? "" : `, with media ${mediumId ?? "none"}`}.`,
    ...faults.map((fault) => remedyFor(fault, modelId)),
  ].join(" ");
  const silence = bySnmp ? NO_SNMP + (model ? "" : NO_MODEL) : NO_ANSWER;
  return [
    {
      check: "Print port",
      status: online ? "ok" : "fail",
      detail: online ? `Port ${port} is open.` : FAULTS.printer_offline,
    },
    {
      check: bySnmp ? "SNMP" : "Status",
      status: reported && faults.length === 0 ? "ok" : "warn",
      detail: reported ? says : silence,
    },
  ];
}

/** It changes nothing. */
export async function doctor(flags: Flags): Promise<void> {
  const checks = {
    "Data folder": async () => checkDataFolder(),
    USB: () => checkUsb(systemWiring()),
    Hub: () => checkHub(flags),
    Host: () => checkHost(flags),
  };
  const findings: Finding[] = [];
  for (const [check, run] of Object.entries(checks)) {
    findings.push(
      ...(await run().catch(({ message }: Error): Finding[] => [{ check, status: "fail", detail: message }])),
    );
  }
  if (flags.json) showJson(findings);
  else showTable(findings.map(({ status, check, detail }) => [status, check, detail]));
  if (findings.some(({ status }) => status === "fail")) process.exitCode = Exit.failed;
}
