import { readFileSync } from "node:fs";
import { build, buildCommand, clientTypes } from "../scripts/steps.mjs";

/** The command and the PDF decoder are built in a second. The slow parts wait for a test that needs them. */
export async function setup({ vitest }) {
  const uses = (word) => vitest.state.getPaths().some((file) => readFileSync(file, "utf8").includes(word));
  await buildCommand();
  if (uses("serveHub")) await build();
  if (uses("dist/client")) await clientTypes();
}
