import { type Content, pageCount } from "@/label/document";
import { takingTurns } from "@/label/turns";
import { HubError, toHubError } from "@/server/core/errors";
import type { Caller } from "@/server/identity/caller/caller";
import type { Printing } from "../printing";
import { stamped } from "../templates/stamp";
import { badPageOn, type Checked, labelsIn, placeOf } from "./check";
import { designFor, templateOrder } from "./from-template";
import type { Order, PrintRequest } from "./schemas";
import { optionsOn } from "./target";

interface Item {
  index: number;
  order: Order;
  labelCount: number;
}

function blame(index: number, error: unknown): HubError {
  const { code, message, detail, cause } = toHubError(error);
  return new HubError(code, `items.${index}: ${message}`, { ...detail, item: index }, { cause });
}

/** What goes wrong in `work` names the item. */
export async function inItem<Result>(index: number, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw blame(index, error);
  }
}

/** Items that differ only in their values are checked together, as the rows of one table. */
export async function checkItems(
  hub: Printing,
  caller: Caller,
  requests: PrintRequest[],
): Promise<Checked[]> {
  const groups = new Map<string, { design: ReturnType<typeof designFor>; items: Item[] }>();
  const turn = takingTurns();
  for (const [index, request] of requests.entries()) {
    const kind = JSON.stringify({ ...request, data: null, lookup: null });
    const group = groups.get(kind) ?? { design: designFor(hub, caller, request), items: [] };
    groups.set(kind, group);
    await inItem(index, async () => {
      const order = await templateOrder(hub, caller, request, "print", group.design);
      group.items.push({ index, order, labelCount: labelsIn(order) });
    });
    await turn();
  }
  const checked: Checked[] = [];
  for (const { items } of groups.values()) {
    for (const { index, ...one } of await checkAlike(hub, caller, items)) checked[index] = one;
  }
  return checked;
}

function withRowsOf(items: Item[], { document, ...rest }: Content): Content {
  const rows = items.flatMap(({ order }) =>
    "rows" in order.content.document ? order.content.document.rows : [],
  );
  return { ...rest, document: "rows" in document ? { ...document, rows } : document };
}

async function checkAlike(hub: Printing, caller: Caller, items: Item[]): Promise<(Checked & Item)[]> {
  if (!items[0]) return [];
  const { index, order: first } = items[0];
  const place = await inItem(index, () => placeOf(hub, caller, first));
  const whole = await inItem(index, () =>
    stamped(hub, caller, withRowsOf(items, first.content), first.options.copies),
  );
  const bad = await badPageOn(place, whole);
  if (bad) {
    let pages = 0;
    const item = items.find(({ order }) => (pages += pageCount(order.content)) > bad.page);
    throw blame(item?.index ?? index, bad.error);
  }
  const options = optionsOn(place.printer, first.options);
  const stamp = "stamp" in whole.document && { stamp: whole.document.stamp };
  return items.map(({ order, ...item }) => {
    const content = { ...whole, document: { ...order.content.document, ...stamp } };
    return { ...item, ...place, order: { ...order, content, options } };
  });
}
