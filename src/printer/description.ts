/** What a printer makes known without being sent a byte. None of it can be trusted to be true or short. */
export interface Announcement {
  /** Its DNS-SD instance name. */
  name?: string;
  txt?: Readonly<Record<string, string | undefined>>;
  /** Its IEEE 1284 device id: `MFG:DYMO;MDL:LabelWriter 450;`. */
  deviceId?: string;
}

export interface Description {
  /** Maker and model, such as `DYMO LabelWriter 450`. */
  title: string;
  /** The languages that it claims to speak. */
  commands: string;
}

const LONGEST = 200;

/** Its owner can rename a printer, so the name counts only where nothing else says what it is. */
export function describe({ name, txt = {}, deviceId = "" }: Announcement): Description {
  const pairs = deviceId.split(";").map((pair) => [pair.split(":", 1)[0], pair.slice(pair.indexOf(":") + 1)]);
  const fields = new Map(
    [...Object.entries(txt), ...pairs].map(([key = "", value = ""]) => [
      key.trim().toLowerCase(),
      value.trim(),
    ]),
  );
  const first = (...keys: string[]): string | undefined => keys.map((key) => fields.get(key)).find(Boolean);
  const maker = first("mfg", "manufacturer", "usb_mfg") ?? "";
  const model = first("mdl", "model", "usb_mdl", "ty", "product") ?? name ?? "";
  return {
    title: `${maker} ${model}`
      .slice(0, LONGEST)
      .replace(/[\s()]+/g, " ")
      .trim(),
    commands: (first("cmd", "command set", "usb_cmd") ?? "").slice(0, LONGEST),
  };
}
