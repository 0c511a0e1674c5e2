/** A grant that is given "until Friday" lasts through Friday, where the person who gives it is. */
export function endOfDay(day: string): string | null {
  return day ? new Date(`${day}T23:59:59`).toISOString() : null;
}

/** As a date field takes it. */
export function dayOf(time: Date): string {
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

export const canEnd = (relation: string): boolean => relation !== "owner" && relation !== "withheld";
