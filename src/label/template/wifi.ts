// What a phone's camera joins a network by. Somebody may have typed it into any field, or into a design.

const PASSWORD = /(?<=[:;]P:)(?:\\.|[^;])+/gis;

/** Without a password the network is an open one. */
export function wifiCode(network: string | null, password: string | null): string {
  if (!network) return "";
  const escaped = (text: string): string => text.replace(/[\\;,:"]/g, "\\$&");
  return `WIFI:${password ? "T:WPA;" : ""}S:${escaped(network)};${password ? `P:${escaped(password)};` : ""};`;
}

/** Only a code with a password counts. */
export const holdsWifi = (text: string): boolean => /WIFI:/i.test(text) && /[:;]P:[^;]/i.test(text);

export const wifiMasked = (text: string): string => (holdsWifi(text) ? text.replace(PASSWORD, "…") : text);
