import { z } from "zod";
import { FgaError } from "@/fga/fga-error";
import { RELATION_NAME, TYPE_NAME } from "@/fga/tuple";
import { givenTime, parseTime } from "@/server/core/schemas";
import { matching, tupleOf } from "@/server/identity/relations/tuples";
import { operation, optional, page, pageSize, paging, placeIn, positionIn, tokenOf } from "./operation";
import { requireStore } from "./stores";

const filter = z.object({
  user: optional(z.string()),
  relation: optional(z.string().regex(RELATION_NAME, "is not a relation name")),
  object: optional(z.string()),
});

const changesQuery = z.object({
  ...paging,
  type: optional(z.string().regex(TYPE_NAME, "is not a type name")),
  start_time: optional(givenTime),
});

export const READ_OPERATIONS = [
  operation(
    {
      name: "Read",
      method: "POST",
      path: "/stores/{store_id}/read",
      summary: "List stored tuples",
      input: z.object({ tuple_key: optional(filter), ...paging }),
    },
    async ({ hub, storeId }, input) => {
      const size = pageSize(input);
      const { object = "", relation, user } = input.tuple_key ?? {};
      const where = object || relation || user ? matching({ object, relation, user }) : undefined;
      const after = { storeId, position: { gt: positionIn(input.continuation_token) } };
      await requireStore(hub.db, storeId);
      const found = await hub.db.fgaTuple.findMany({
        where: { ...after, ...where },
        orderBy: { position: "asc" },
        take: size + 1,
      });
      const { rows, continuation_token } = page(found, size, ({ position }) => position);
      return {
        tuples: rows.map((row) => ({ key: tupleOf(row), timestamp: row.createdAt })),
        continuation_token,
      };
    },
  ),

  operation(
    {
      name: "ReadChanges",
      method: "GET",
      path: "/stores/{store_id}/changes",
      summary: "List writes and deletes, oldest first",
      input: changesQuery,
    },
    async ({ hub, storeId }, input) => {
      const { type, start_time, continuation_token: token } = input;
      const take = pageSize(input);
      const [after = "0", tokenType = ""] = placeIn(token, /^\d{1,9}:[^:]*$/)?.split(":") ?? [];
      if (token && tokenType !== (type ?? "")) {
        const message = "This continuation_token belongs to another type.";
        throw new FgaError("query_string_type_continuation_token_mismatch", message);
      }
      await requireStore(hub.db, storeId);
      const createdAt = start_time && !token ? { gte: parseTime(start_time) } : undefined;
      const rows = await hub.db.fgaChange.findMany({
        where: { storeId, objectType: type, createdAt, position: { gt: Number(after) } },
        orderBy: { position: "asc" },
        take,
      });
      const last = rows.at(-1);
      return {
        changes: rows.map((row) => ({
          tuple_key: tupleOf(row),
          operation: row.written ? "TUPLE_OPERATION_WRITE" : "TUPLE_OPERATION_DELETE",
          timestamp: row.createdAt,
        })),
        continuation_token: last ? tokenOf(`${last.position}:${type ?? ""}`) : (token ?? ""),
      };
    },
  ),
];
