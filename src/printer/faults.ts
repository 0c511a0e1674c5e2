/** What can stop a printer, each with its remedy. The codes are part of the API. */
export const FAULTS = {
  printer_offline: "The printer does not answer. Check that it is switched on and connected.",
  printer_cover_open: "The cover is open. Close it.",
  tape_empty: "No roll is loaded, or it is used up. Load a new one.",
  tape_mismatch:
    "The printer refused a label made for another roll. Open and close the cover, or else switch it off and on.",
  unsupported_tape: "The hub cannot print on the loaded roll. Load one that this model supports.",
  printer_jam: "The cutter or the feed is jammed. Switch the printer off, clear it and switch it on again.",
  printer_overheated: "The print head is too hot. Let it cool down.",
  printer_power: "The battery is weak or the power adapter is wrong. Connect the printer's own adapter.",
  printer_error: "The printer reports an error. Switch it off and on again.",
  printer_busy:
    "The printer has long been saying that it prints. If nothing moves, switch it off and on again.",
  nothing_printed:
    "The printer took the label, but its page counter did not move. If its command mode is P-touch Template, set it to Raster.",
  unsupported_model: "The hub does not know this model. /api/models lists those that it drives.",
  wrong_device:
    "The device node leads to another printer than this one. Correct the path or the model, or connect by USB, which needs no path.",
  editor_lite_mode:
    "The printer is in Editor Lite mode. Hold the Editor Lite button until its lamp goes out.",
  permission_denied:
    "The hub may not open the printer. Install the udev rule deploy/60-label-hub.rules as docs/printers.md describes, and plug the printer in again.",
  device_busy: "Another program holds the printer. Stop it: usually it is CUPS or ipp-usb.",
  device_reserved:
    "macOS has given the printer to another program. Quit P-touch Editor, and remove the printer from Printers & Scanners.",
  usb_driver_missing:
    "Windows has another driver than WinUSB on the printer. Replace it with WinUSB, for example with Zadig.",
} as const;

export type Fault = keyof typeof FAULTS;

/** A connection that could not be opened, for a reason the user can act on. */
export class FaultError extends Error {
  constructor(readonly fault: Fault) {
    super(FAULTS[fault]);
  }
}

/** Reads the cause out of an error from the system or the USB library, which gives only words. */
export function faultOf(error: unknown): Fault {
  if (error instanceof FaultError) return error.fault;
  const message = error instanceof Error ? error.message : "";
  if (/exclusive access/i.test(message)) return "device_reserved";
  if (/incompatible driver/i.test(message)) return "usb_driver_missing";
  if (/EACCES|EPERM|permission|access denied|ERROR_ACCESS/i.test(message)) return "permission_denied";
  if (/busy/i.test(message)) return "device_busy";
  return "printer_offline";
}
