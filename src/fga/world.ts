import type { Model } from "./model";
import type { Tuple, TupleReader } from "./tuple";

/** What every query is asked against. */
export interface World {
  model: Model;
  reader: TupleReader;
  /** Count as stored, for this query only. */
  contextual: Tuple[];
}

export function worldOf(model: Model, reader: TupleReader, contextual: Tuple[] = []): World {
  for (const tuple of contextual) model.requireTuple(tuple, "invalid_tuple");
  return { model, reader, contextual };
}
