import { carryPackages } from "./carry.mjs";
import { build, clientTypes, generate, install } from "./steps.mjs";

// npm runs this after installing, and before packing a checkout or a git URL.
if (!process.env.LABEL_HUB_SKIP_PREPARE) {
  await install(() => undefined);
  await generate();
  await build({ toPack: true });
  await clientTypes();
  carryPackages();
}
