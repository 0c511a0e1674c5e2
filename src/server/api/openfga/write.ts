import { z } from "zod";
import { FgaError } from "@/fga/fga-error";
import { isObject, isUser, RELATION_NAME, textOf, type Tuple } from "@/fga/tuple";
import { change } from "@/server/core/database/change";
import { ulidText } from "@/server/core/schemas";
import { auditDirectWrite } from "@/server/identity/access/direct-writes";
import { isBadEnd } from "@/server/identity/relations/end-date";
import { OWN_STORE_ID } from "@/server/identity/relations/own-store";
import { changeTuples, MAX_TUPLES_IN_WRITE, type TupleChange } from "@/server/identity/relations/tuples";
import { chosenModel } from "./models";
import { operation, optional } from "./operation";
import { requireStore } from "./stores";
import { tupleKey, writtenKey } from "./tuple-keys";

const onConflict = optional(z.enum(["error", "ignore"]));

const input = z.object({
  writes: optional(z.object({ tuple_keys: z.array(writtenKey), on_duplicate: onConflict })),
  deletes: optional(z.object({ tuple_keys: z.array(tupleKey), on_missing: onConflict })),
  authorization_model_id: optional(ulidText),
});

function checkForm({ writes, deletes }: TupleChange): void {
  const all = [...writes, ...deletes].map(textOf);
  if (all.length === 0) throw new FgaError("invalid_write_input", "Send writes, deletes or both.");
  if (all.length > MAX_TUPLES_IN_WRITE) {
    throw new FgaError("exceeded_entity_limit", `One request changes at most ${MAX_TUPLES_IN_WRITE} tuples.`);
  }
  const twice = all.find((text, index) => all.indexOf(text) < index);
  if (twice) throw new FgaError("cannot_allow_duplicate_tuples_in_one_request", `${twice} is given twice.`);
  const malformed = deletes.find(
    ({ user, relation, object }) => !(isUser(user) && RELATION_NAME.test(relation) && isObject(object)),
  );
  if (malformed) throw new FgaError("validation_error", `${textOf(malformed)} is not a tuple.`);
}

function requireAll(wanted: Tuple[], done: Tuple[], problem: string): void {
  const left = wanted.map(textOf).find((text) => !done.some((tuple) => textOf(tuple) === text));
  if (left)
    throw new FgaError("write_failed_due_to_invalid_input", `${left} ${problem}, so nothing was changed.`);
}

export const WRITE_OPERATION = operation(
  {
    name: "Write",
    method: "POST",
    path: "/stores/{store_id}/write",
    summary: "Write and delete tuples, all or none",
    input,
  },
  async (call, input) => {
    const { hub, caller, storeId } = call;
    if (storeId === OWN_STORE_ID && hub.settings.OPENFGA_API_URL) {
      const message = "This hub decides by an external OpenFGA server. Write the tuples there.";
      throw new FgaError("validation_error", message);
    }
    const writes = input.writes?.tuple_keys ?? [];
    const deletes = input.deletes?.tuple_keys ?? [];
    checkForm({ writes, deletes });
    const model = await chosenModel(call, input);
    for (const tuple of writes) model.requireTuple(tuple, "validation_error");
    if (storeId === OWN_STORE_ID && writes.some(isBadEnd))
      throw new FgaError("validation_error", "In this store, not_expired takes expires_at and nothing else.");

    await change(hub, async (tx) => {
      await requireStore(tx.db, storeId);
      const done = await changeTuples(tx, storeId, { writes, deletes });
      const replaced = done.deletes.map(textOf).find((text) => writes.some((one) => textOf(one) === text));
      if (replaced) {
        const code =
          input.writes?.on_duplicate === "ignore" ? "Aborted" : "write_failed_due_to_invalid_input";
        throw new FgaError(code, `${replaced} exists with another condition, so nothing was changed.`);
      }
      if (input.writes?.on_duplicate !== "ignore") requireAll(writes, done.writes, "exists already");
      if (input.deletes?.on_missing !== "ignore") requireAll(deletes, done.deletes, "does not exist");
      if (storeId !== OWN_STORE_ID) return;
      for (const tuple of done.deletes) await auditDirectWrite(tx, caller, "grant.deleted", tuple);
      for (const tuple of done.writes) await auditDirectWrite(tx, caller, "grant.created", tuple);
      tx.announce({ type: "access.changed" });
    });
    return {};
  },
);
