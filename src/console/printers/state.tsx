import type { ReactNode } from "react";
import type { Outputs } from "../api";
import { type Permission, useCan } from "../shell/me";
import { Badge } from "../ui/states";

export type Printer = Outputs["printers"]["byId"];

const FAULT_NAMES: Record<Printer["status"]["errors"][number], string> = {
  printer_offline: "Offline",
  printer_cover_open: "Cover open",
  tape_empty: "No roll",
  tape_mismatch: "Wrong roll",
  unsupported_tape: "Unknown roll",
  roll_refused: "Roll refused",
  ribbon_empty: "No ribbon",
  device_paused: "Paused at the printer",
  printer_silent: "Not answering",
  disk_mode: "Shows as a disk",
  printer_jam: "Jammed",
  printer_overheated: "Too hot",
  printer_power: "Power problem",
  printer_error: "Error",
  printer_busy: "Stuck",
  nothing_printed: "Prints nothing",
  unsupported_model: "Unknown model",
  wrong_device: "Another device",
  editor_lite_mode: "Editor Lite mode",
  permission_denied: "No permission",
  device_busy: "In use elsewhere",
  device_reserved: "In use elsewhere",
  usb_driver_missing: "Needs WinUSB",
};

export function PrinterBadge({ printer: { status, queue_depth } }: { printer: Printer }): ReactNode {
  const [fault] = status.errors;
  if (status.online === null) return <Badge>Connecting</Badge>;
  if (fault) return <Badge tone="bad">{FAULT_NAMES[fault]}</Badge>;
  if (status.paused) return <Badge tone="warn">Paused</Badge>;
  if (status.message) return <Badge tone="warn">Needs setting up</Badge>;
  if (status.cooling) return <Badge tone="warn">Cooling</Badge>;
  if (queue_depth > 0) return <Badge tone="accent">{queue_depth} in queue</Badge>;
  return <Badge tone="good">{status.reported ? "Ready" : "Reachable"}</Badge>;
}

export function addressOf({ connection }: Printer): string {
  switch (connection.type) {
    case "virtual":
      return "Virtual";
    case "usb":
      return connection.serial ? `USB ${connection.serial}` : "USB";
    case "device":
      return connection.path;
    case "tcp":
      return connection.port ? `${connection.host}:${connection.port}` : connection.host;
  }
}

export function rollOf({ status }: Printer): string | null {
  const colours =
    status.tape_colour && status.ink_colour ? `, ${status.ink_colour} on ${status.tape_colour}` : "";
  return status.media_name && status.media_name + colours;
}

/** What the caller may do on this printer: their permissions, narrowed by their relation to it. */
export function useCanOn({ relation }: Printer): (permission: Permission) => boolean {
  const can = useCan();
  return (permission) => {
    const needsOwner = permission === "printers:write" || permission.startsWith("grants:");
    const allowed =
      relation === "owner" || (!needsOwner && (relation === "operator" || permission.endsWith(":read")));
    return allowed && can(permission);
  };
}
