import type { Condition, Context, Tuple } from "@/fga/tuple";

/** The one condition of model.fga. */
const NOT_EXPIRED = "not_expired";

export function until(end: Date): Condition {
  return { name: NOT_EXPIRED, context: { expires_at: end.toISOString() } };
}

/** Goes with every question. The hub's clock decides, on an external server too. */
export function now(): Context {
  return { current_time: new Date().toISOString() };
}

export function endOf({ condition }: Tuple): Date | null {
  const end = condition?.name === NOT_EXPIRED && new Date(String(condition.context?.expires_at));
  return end && !Number.isNaN(end.getTime()) ? end : null;
}

export function hasEnded(tuple: Tuple): boolean {
  return (endOf(tuple)?.getTime() ?? Infinity) <= Date.now();
}

/** Without `expires_at` it would fail every question that meets it. With `current_time` it would never end. */
export function isBadEnd({ condition }: Tuple): boolean {
  return condition?.name === NOT_EXPIRED && Object.keys(condition.context ?? {}).join() !== "expires_at";
}
