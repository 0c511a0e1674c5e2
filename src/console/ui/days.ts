/** From the start of one day to the end of another, where the browser is. What is no day sets no limit. */
export function timesOf(since: string, until: string): { since?: string; until?: string } {
  function startOf(day: string, later: number): string | undefined {
    const date = new Date(`${day}T00:00`);
    date.setDate(date.getDate() + later);
    return /^2\d{3}-/.test(day) && date.getFullYear() < 2999 ? date.toISOString() : undefined;
  }
  return { since: startOf(since, 0), until: startOf(until, 1) };
}
