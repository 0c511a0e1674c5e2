import { v7 } from "uuid";

const NEW_ID = Symbol.for("label-hub.new-id");
const shared: typeof globalThis & { [NEW_ID]?: () => string } = globalThis;

/** Ids sort by age, even within a millisecond, as long as every copy of this module uses one counter. */
export const newId = (shared[NEW_ID] ??= () => v7());
