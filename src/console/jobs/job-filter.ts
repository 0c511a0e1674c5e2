import { useSearchParams } from "next/navigation";
import { useState } from "react";
import { dayOf } from "../access/end-date";
import type { Inputs } from "../api";
import { timesOf } from "../ui/days";
import { type Job, STATES } from "./job-state";

const NONE = { q: "", printer_id: "", user_id: "", api_key_id: "", state: "", since: "", until: "" };

/** As the controls and the address have them. `since` and `until` are days, and both count. */
export type Choices = typeof NONE;

const isState = (text: string): text is Job["state"] => Object.hasOwn(STATES, text);

export function filterOf({
  q,
  printer_id,
  user_id,
  api_key_id,
  state,
  since,
  until,
}: Choices): Inputs["jobs"]["list"] {
  return {
    q: q.trim() || undefined,
    printer_id: printer_id || undefined,
    user_id: user_id || undefined,
    api_key_id: api_key_id || undefined,
    state: isState(state) ? state : undefined,
    ...timesOf(since, until),
  };
}

export function queryOf(values: object): string {
  return String(new URLSearchParams(Object.entries(values).filter(([, value]) => value)));
}

function choicesIn(query: string): Choices {
  const given = [...new URLSearchParams(query)].filter(([name]) => Object.hasOwn(NONE, name));
  return { ...NONE, ...Object.fromEntries(given) };
}

/** The choices live in the address, so a reload, a bookmark and a link keep them. Null clears them all. */
export function useChoices(): [Choices, (changes: Partial<Choices> | null) => void] {
  const address = String(useSearchParams());
  // The address follows a moment later, which is too late for a text box. `sent` is what it has yet to show.
  const [state, setState] = useState({ address, choices: choicesIn(address), sent: new Array<string>() });
  if (state.address !== address) {
    const at = state.sent.lastIndexOf(address);
    setState({
      address,
      choices: at < 0 ? choicesIn(address) : state.choices,
      sent: state.sent.slice(at + 1),
    });
  }
  function choose(changes: Partial<Choices> | null): void {
    const choices = changes ? { ...state.choices, ...changes } : NONE;
    const query = queryOf(choices);
    setState({ address, choices, sent: [...state.sent, query] });
    history.replaceState(null, "", query ? `?${query}` : location.pathname);
  }
  return [state.choices, choose];
}

/** Weeks begin on Monday. */
export function periodsAt(now: Date): Record<string, Pick<Choices, "since" | "until">> {
  const ago = (days: number): string =>
    dayOf(new Date(now.getFullYear(), now.getMonth(), now.getDate() - days, 12));
  const monday = (now.getDay() + 6) % 7;
  return {
    Today: { since: ago(0), until: ago(0) },
    Yesterday: { since: ago(1), until: ago(1) },
    "This week": { since: ago(monday), until: ago(monday - 6) },
    "Last week": { since: ago(monday + 7), until: ago(monday + 1) },
  };
}
