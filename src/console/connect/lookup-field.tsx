import { Camera, Search } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { api, messageOf, type Outputs } from "../api";
import { useRemembered } from "../print/remembered";
import { useCan } from "../shell/me";
import { Button } from "../ui/button";
import { Input, Select } from "../ui/fields";
import { Notice } from "../ui/states";

export type Item = Outputs["integrations"]["lookUp"];

/** What each app puts on its own labels tells which app a scanned code is from. */
const OWN_CODES = {
  grocy: /^grcy:|\/product\/\d/,
  spoolman: /^web\+spoolman:|\/spool\/show\//i,
  snipeit: /\/(hardware|ht)\//,
};

/** A photo works on every phone, and over plain HTTP, where browsers give no live camera. */
async function codeIn(photo: File): Promise<string> {
  const { prepareZXingModule, readBarcodes } = await import("zxing-wasm/reader");
  prepareZXingModule({ overrides: READER });
  const [found] = await readBarcodes(photo, { tryHarder: true, maxNumberOfSymbols: 1 });
  if (!found?.text) throw new Error("No code was found in the photo. Get closer, and try again.");
  return found.text;
}

const READER = {
  locateFile: (): string => new URL("zxing-wasm/reader/zxing_reader.wasm", import.meta.url).href,
};

/** Shown once an inventory app is set up. A hand scanner types into it and presses Enter. */
export function LookupField({ onFound }: { onFound(item: Item): void }): ReactNode {
  const utils = api.useUtils();
  const apps = api.integrations.apps.useQuery(undefined, { enabled: useCan()("inventory:read") }).data ?? [];
  const [remembered, setApp] = useRemembered("app");
  const [text, setText] = useState("");
  const [state, setState] = useState<{ busy?: boolean; error?: string }>({});
  const [field, camera] = [useRef<HTMLInputElement>(null), useRef<HTMLInputElement>(null)];
  const chosen = apps.find(({ app }) => app === remembered) ?? apps[0];
  if (!chosen) return null;

  async function find(identifier: Promise<string> | string, usual: Item["app"]): Promise<void> {
    setState({ busy: true });
    try {
      const id = await identifier;
      const app = apps.find((one) => OWN_CODES[one.app].test(id))?.app ?? usual;
      setText(id);
      setApp(app);
      onFound(await utils.client.integrations.lookUp.query({ app, id }));
      setState({});
    } catch (error) {
      setState({ error: error instanceof Error ? messageOf(error) : "The photo cannot be read." });
    }
    // The next scan replaces this one.
    if (document.activeElement === field.current) field.current?.select();
  }
  const search = (): void => void (text.trim() && find(text, chosen.app));
  return (
    <div className="grid grid-cols-1 gap-2 border-b pb-4">
      <div className="flex items-end gap-2">
        <Input
          ref={field}
          label={`Look up in ${chosen.name}`}
          placeholder="Type or scan"
          autoCapitalize="off"
          enterKeyHint="search"
          value={text}
          onChange={setText}
          onKeyDown={(event) => event.key === "Enter" && (event.preventDefault(), search())}
          className="flex-1"
        />
        <Button icon={Search} aria-label="Look up" busy={state.busy} onClick={search} />
        <Button icon={Camera} aria-label="Scan with the camera" onClick={() => camera.current?.click()} />
        <input
          ref={camera}
          type="file"
          accept="image/*"
          capture="environment"
          hidden
          onChange={({ target }) => {
            const [photo] = target.files ?? [];
            if (photo) void find(codeIn(photo), chosen.app);
            target.value = "";
          }}
        />
      </div>
      {apps.length > 1 && (
        <Select label="App" hideLabel value={chosen.app} onChange={setApp}>
          {apps.map(({ app, name }) => (
            <option key={app} value={app}>
              {name}
            </option>
          ))}
        </Select>
      )}
      {state.error && <Notice tone="bad">{state.error}</Notice>}
    </div>
  );
}
