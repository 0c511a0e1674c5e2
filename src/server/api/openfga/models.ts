import { ulid } from "ulid";
import { z } from "zod";
import { definition } from "@/fga/definition";
import { FgaError } from "@/fga/fga-error";
import { Model } from "@/fga/model";
import { validateModel, withoutNulls } from "@/fga/validate-model";
import { audit } from "@/server/core/audit/record";
import { change } from "@/server/core/database/change";
import type { FgaModel } from "@/server/core/database/generated/client";
import { type Call, type Operation, operation, page, pageSize, paging, positionIn } from "./operation";
import { requireStore } from "./stores";

const PATH = "/stores/{store_id}/authorization-models";

function view(model: FgaModel): object {
  return { id: model.id, ...withoutNulls(definition.parse(model.definition)) };
}

async function findModel({ hub, storeId }: Call, id: string | undefined): Promise<FgaModel> {
  const model = await hub.db.fgaModel.findFirst({ where: { storeId, id }, orderBy: { position: "desc" } });
  if (model) return model;
  if (id) throw new FgaError("authorization_model_not_found", "The store has no such model.");
  throw new FgaError(
    "latest_authorization_model_not_found",
    "There is no model in this store. Write one first.",
  );
}

/** The model that a request names, or else the newest. */
export async function chosenModel(call: Call, input: { authorization_model_id?: string }): Promise<Model> {
  return new Model(definition.parse((await findModel(call, input.authorization_model_id)).definition));
}

export const MODEL_OPERATIONS: Operation[] = [
  {
    name: "WriteAuthorizationModel",
    method: "POST",
    path: PATH,
    summary: "Add a model, which becomes the store's newest",
    status: 201,
    input: definition,
    async run({ hub, caller, storeId }, input) {
      const data = { id: ulid(), storeId, definition: await validateModel(input) };
      await change(hub, async (tx) => {
        const store = await requireStore(tx.db, storeId);
        await tx.db.fgaModel.create({ data });
        await audit(tx, caller, "access_model.created", store, { authorization_model_id: data.id });
      });
      return { authorization_model_id: data.id };
    },
  },

  operation(
    {
      name: "ReadAuthorizationModels",
      method: "GET",
      path: PATH,
      summary: "List a store's models, newest first",
      input: z.object(paging),
    },
    async ({ hub, storeId }, input) => {
      const size = pageSize(input);
      await requireStore(hub.db, storeId);
      const found = await hub.db.fgaModel.findMany({
        where: { storeId, position: { lt: positionIn(input.continuation_token) } },
        orderBy: { position: "desc" },
        take: size + 1,
      });
      const { rows, continuation_token } = page(found, size, ({ position }) => position);
      return { authorization_models: rows.map(view), continuation_token };
    },
  ),

  operation(
    {
      name: "ReadAuthorizationModel",
      method: "GET",
      path: `${PATH}/{id}`,
      summary: "Show a model",
      input: z.object({}),
    },
    async (call) => ({ authorization_model: view(await findModel(call, call.modelId)) }),
  ),
];
