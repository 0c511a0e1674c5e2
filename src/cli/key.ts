import { parseInput } from "@/server/core/errors";
import { createKey } from "@/server/identity/keys/create";
import { importKeys } from "@/server/api/compat/hub-keys";
import { newKey } from "@/server/identity/keys/schemas";
import { atTheShell } from "./store";

/** Standard output gets the key alone, for scripts. */
export function create({
  name,
  scopes,
  organization,
}: {
  name: string;
  scopes: string[];
  organization: string;
}): Promise<void> {
  const input = parseInput(newKey, { name, scopes: scopes.flatMap((scope) => scope.split(",")) });
  return atTheShell(organization, async (hub, actor) => {
    const { plaintext } = await createKey(hub, actor, input);
    console.error(`Made the key "${input.name}" with ${input.scopes.join(", ")}. It is shown this once:`);
    console.log(plaintext);
  });
}

const OUTCOMES = {
  imported: "imported",
  already_here: "already here",
  unusable: "left out, since it is not an lh_pat_ key",
};

export function importFrom(file: string, { organization }: { organization: string }): Promise<void> {
  return atTheShell(organization, async (hub, actor) => {
    const results = await importKeys(hub, actor, file);
    for (const { name, outcome, unknownPrinters } of results) {
      const warning =
        unknownPrinters.length > 0
          ? ". It is limited to a printer that this hub lacks: choose its printers anew"
          : "";
      console.log(`${JSON.stringify(name)}: ${OUTCOMES[outcome]}${warning}`);
    }
    console.log(
      `Imported ${results.filter(({ outcome }) => outcome === "imported").length} of ${results.length} keys.`,
    );
  });
}
