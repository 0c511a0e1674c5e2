import { type ReactNode, useState } from "react";
import { CopyBox } from "../ui/copy";
import { Dialog } from "../ui/dialog";
import { Select } from "../ui/fields";
import { Notice } from "../ui/states";
import type { Ways } from "./doors-form";
import type { Printer } from "./state";

type Ipp = NonNullable<Ways["ipp"]>;

interface System {
  /** Its mark in a browser's user agent. */
  mark: RegExp;
  sendsNoPassword?: true;
  /** It takes no address. */
  onlyFinds?: true;
  steps(printer: Printer, ipp: Ipp): string[];
  copy?(printer: Printer, ipp: Ipp): { label: string; text: string };
}

const PASSWORD = "When it asks, give any user name, and an API key that may print as the password.";

const PAPER =
  "For a larger page, such as A4 or 4 × 6, choose that paper size. The hub then finds the label on it.";

const SYSTEMS: Record<string, System> = {
  "iPhone or iPad": {
    mark: /iPhone|iPad/,
    onlyFinds: true,
    steps: ({ name }) => [
      "Join the same network as the hub.",
      "In any app, choose Share, then Print.",
      `Choose ${name} as the printer.`,
      PASSWORD,
    ],
  },
  Android: {
    mark: /Android/,
    sendsNoPassword: true,
    steps: ({ name }, { announced }) => [
      "In Settings, search for Printing, and turn the Default Print Service on.",
      announced
        ? `In any app, choose Print, then ${name}.`
        : "There, choose Add printer, and enter the address below.",
      "Any paper size will do. The page is trimmed and fitted to the roll.",
    ],
    copy: (_, { uri }) => ({ label: "Address", text: uri }),
  },
  Mac: {
    mark: /Macintosh/,
    steps: ({ name }, { announced, uri }) => [
      "In System Settings, open Printers & Scanners, and choose Add Printer.",
      announced
        ? `Choose ${name}, and leave Use at AirPrint.`
        : `Choose the globe and the protocol IPP. The address is ${uri.split("/")[2]}, and the queue is ${uri.split("/").slice(3).join("/")}.`,
      `Print. ${PASSWORD}`,
      PAPER,
    ],
  },
  Windows: {
    mark: /Windows/,
    sendsNoPassword: true,
    steps: ({ name }, { announced }) => [
      "In Settings, open Bluetooth & devices, then Printers & scanners, and choose Add device.",
      `${announced ? `Choose ${name}. If it is not listed, choose` : "Choose"} Add manually, then the IP address or hostname and the type IPP Device, and enter the address below.`,
      "Any paper size will do. The page is trimmed and fitted to the roll.",
    ],
    copy: (_, { uri }) => ({ label: "Address", text: uri.replace("ipp:", "http:") }),
  },
  Linux: {
    mark: /Linux/,
    steps: () => [
      "Run the command below, with an API key that may print in place of KEY.",
      "The printer is then in every print dialog.",
      PAPER,
    ],
    copy: ({ slug }, { secure_uri }) => ({
      label: "Command",
      text: `sudo lpadmin -p ${slug} -E -m everywhere -v '${secure_uri.replace("//", "//me:KEY@")}'`,
    }),
  },
};

function Steps({ printer, ipp, isBound }: { printer: Printer; ipp: Ipp; isBound: boolean }): ReactNode {
  const names = Object.keys(SYSTEMS);
  const [name, setName] = useState(
    () => names.find((one) => SYSTEMS[one]?.mark.test(navigator.userAgent)) ?? "Linux",
  );
  const system = SYSTEMS[name];
  return (
    <>
      <Select label="System" value={name} onChange={setName}>
        {names.map((one) => (
          <option key={one}>{one}</option>
        ))}
      </Select>
      {ipp.loopback_only && (
        <Notice>
          Only this hub's own machine can reach it. For others, start it with PRINTER_HUB_HOST=0.0.0.0.
        </Notice>
      )}
      {system?.onlyFinds && !ipp.announced && !ipp.loopback_only && (
        <Notice>It lists only printers that are announced, and PRINTER_HUB_MDNS has turned that off.</Notice>
      )}
      {system?.sendsNoPassword && (
        <Notice tone={isBound ? "neutral" : "warn"}>
          {name} sends no password.{" "}
          {isBound ? "Its address has to be listed" : "An admin first has to list its address"} under “Without
          a password”.
        </Notice>
      )}
      <ol className="grid list-decimal gap-2 pl-5 wrap-anywhere">
        {system?.steps(printer, ipp).map((step) => (
          <li key={step}>{step}</li>
        ))}
      </ol>
      {system?.copy && <CopyBox {...system.copy(printer, ipp)} />}
    </>
  );
}

export function AddToDevice({
  printer,
  ways,
  onClose,
}: {
  printer: Printer;
  ways: Ways;
  onClose(): void;
}): ReactNode {
  return (
    <Dialog title="Add to this computer or phone" onClose={onClose}>
      {ways.ipp ? (
        <Steps printer={printer} ipp={ways.ipp} isBound={ways.bindings.some(({ door }) => door === "ipp")} />
      ) : (
        <>
          <p>
            Printing from dialogs is off. Whoever runs the hub turns it on by starting it with these settings.
          </p>
          <CopyBox label="Settings" text="PRINTER_HUB_IPP_PORT=8631 PRINTER_HUB_HOST=0.0.0.0" />
        </>
      )}
    </Dialog>
  );
}
