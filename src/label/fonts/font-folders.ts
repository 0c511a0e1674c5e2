import { homedir } from "node:os";
import { join } from "node:path";

/** Where the operating system and its user keep fonts. */
export function fontFolders(): string[] {
  const home = (...path: string[]): string => join(homedir(), ...path);
  if (process.platform === "darwin")
    return ["/System/Library/Fonts", "/Library/Fonts", home("Library/Fonts")];
  if (process.platform === "win32")
    return [
      join(process.env.WINDIR ?? "C:\\Windows", "Fonts"),
      home("AppData/Local/Microsoft/Windows/Fonts"),
    ];
  return ["/usr/share/fonts", "/usr/local/share/fonts", home(".local/share/fonts"), home(".fonts")];
}
