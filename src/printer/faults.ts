/** What can stop a printer, each with a remedy that suits any make. A family may know a better one. The codes are part of the API. */
export const FAULTS = {
  printer_offline: "The printer does not answer. Check that it is switched on and connected.",
  printer_cover_open: "The cover is open. Close it.",
  tape_empty: "No roll is loaded, or it is used up. Load a new one.",
  tape_mismatch:
    "The printer refused a label made for another roll. Open and close the cover, or else switch it off and on.",
  unsupported_tape: "The hub cannot print on the loaded roll. Load one that this model supports.",
  roll_refused: "The printer refuses this roll. Load one that its maker has approved.",
  ribbon_empty: "The ribbon is used up or missing. Load a new one, or set the printer to print without.",
  device_paused: "The printer is paused. Press its pause or feed button.",
  printer_silent:
    "The printer is connected but does not say how it is. Look at its lights, or else switch it off and on.",
  printer_jam: "The cutter or the feed is jammed. Switch the printer off, clear it and switch it on again.",
  printer_overheated: "The print head is too hot. Let it cool down.",
  printer_power: "The battery is weak or the power adapter is wrong. Connect the printer's own adapter.",
  printer_error: "The printer reports an error. Switch it off and on again.",
  printer_busy:
    "The printer has long been saying that it prints. If nothing moves, switch it off and on again.",
  nothing_printed: "The printer took the label, but its page counter did not move.",
  unsupported_model: "The hub does not know this model. /api/models lists those that it drives.",
  wrong_device:
    "The connection leads to another printer than this one. Correct the model, the path or the serial number.",
  editor_lite_mode: "The printer runs its built-in editor. Switch that off.",
  disk_mode: "The printer shows up as a disk, and not as a printer.",
  permission_denied:
    "The hub may not open the printer. Install the udev rule deploy/60-label-hub.rules as docs/printers.md describes, and plug the printer in again.",
  device_busy: "Another program holds the printer. Stop it: usually it is CUPS or ipp-usb.",
  device_reserved:
    "macOS has given the printer to another program. Quit its maker's software, and remove the printer from Printers & Scanners.",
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
