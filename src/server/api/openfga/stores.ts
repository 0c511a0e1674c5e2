import { ulid } from "ulid";
import { z } from "zod";
import { FgaError } from "@/fga/fga-error";
import { audit } from "@/server/core/audit/record";
import { change } from "@/server/core/database/change";
import type { FgaStore } from "@/server/core/database/generated/client";
import type { Tables } from "@/server/core/database/open";
import { OWN_STORE_ID } from "@/server/identity/relations/own-store";
import { operation, optional, page, pageSize, paging, placeIn } from "./operation";

const name = z
  .string()
  .min(3)
  .max(64)
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, "must be one line of text");

function view({ id, name, createdAt }: FgaStore): object {
  return { id, name, created_at: createdAt, updated_at: createdAt };
}

export async function requireStore(db: Tables, id: string): Promise<FgaStore> {
  const store = await db.fgaStore.findUnique({ where: { id } });
  if (store) return store;
  throw new FgaError("store_id_not_found", "There is no such store.");
}

export const STORE_OPERATIONS = [
  operation(
    {
      name: "CreateStore",
      method: "POST",
      path: "/stores",
      summary: "Make a store",
      status: 201,
      input: z.object({ name }),
    },
    ({ hub, caller }, { name }) =>
      change(hub, async (tx) => {
        const store = await tx.db.fgaStore.create({ data: { id: ulid(), name } });
        await audit(tx, caller, "access_store.created", store);
        return view(store);
      }),
  ),

  operation(
    {
      name: "ListStores",
      method: "GET",
      path: "/stores",
      summary: "List stores",
      input: z.object({ ...paging, name: optional(name) }),
    },
    async ({ hub }, input) => {
      const size = pageSize(input);
      const found = await hub.db.fgaStore.findMany({
        where: { name: input.name, id: { gt: placeIn(input.continuation_token, /^[0-9A-Z]{26}$/) } },
        orderBy: { id: "asc" },
        take: size + 1,
      });
      const { rows, continuation_token } = page(found, size, ({ id }) => id);
      return { stores: rows.map(view), continuation_token };
    },
  ),

  operation(
    {
      name: "GetStore",
      method: "GET",
      path: "/stores/{store_id}",
      summary: "Show a store",
      input: z.object({}),
    },
    async ({ hub, storeId }) => view(await requireStore(hub.db, storeId)),
  ),

  operation(
    {
      name: "DeleteStore",
      method: "DELETE",
      path: "/stores/{store_id}",
      summary: "Delete a store with its models and tuples",
      status: 204,
      input: z.object({}),
    },
    async ({ hub, caller, storeId: id }) => {
      if (id === OWN_STORE_ID)
        throw new FgaError("validation_error", "The hub's own store cannot be deleted.");
      await change(hub, async (tx) => {
        const store = await tx.db.fgaStore.findUnique({ where: { id } });
        if (!store) return;
        await tx.db.fgaStore.delete({ where: { id } });
        await audit(tx, caller, "access_store.deleted", store);
      });
    },
  ),
];
