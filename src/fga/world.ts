import { Judge } from "./conditions/judge";
import type { Model } from "./model";
import type { Context, Tuple, TupleReader } from "./tuple";

/** What every query is asked against. */
export interface World {
  model: Model;
  reader: TupleReader;
  /** Count as stored, for this query only. */
  contextual: Tuple[];
  judge: Judge;
}

export function worldOf(
  model: Model,
  reader: TupleReader,
  contextual: Tuple[] = [],
  context: Context = {},
): World {
  for (const tuple of contextual) model.requireTuple(tuple, "invalid_tuple");
  return { model, reader, contextual, judge: new Judge(model.conditions, context) };
}
