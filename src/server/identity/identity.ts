import type { Refusals } from "@/server/core/audit/refusals";
import type { Core } from "@/server/core/core";
import type { KeyUsage } from "./key-usage";
import type { KeyVerifier } from "./key-verifier";
import type { Relations } from "./relations/relations";

export interface Identity extends Core {
  relations: Relations;
  verifier: KeyVerifier;
  usage: KeyUsage;
  refusals: Refusals;
}
