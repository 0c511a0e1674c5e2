import { useState } from "react";

const STEPS = 200;

export interface History<Value> {
  value: Value;
  /** Changes that follow each other under one `gesture` are undone together. */
  change(next: (value: Value) => Value, gesture?: string): void;
  endGesture(): void;
  undo?(): void;
  redo?(): void;
}

interface Steps<Value> {
  past: Value[];
  value: Value;
  future: Value[];
  gesture?: string;
}

export function useHistory<Value>(initial: Value): History<Value> {
  const [steps, setSteps] = useState<Steps<Value>>({ past: [], value: initial, future: [] });
  function change(next: (value: Value) => Value, gesture?: string): void {
    setSteps((before) => {
      const value = next(before.value);
      if (JSON.stringify(value) === JSON.stringify(before.value)) return before;
      const goesOn = gesture !== undefined && gesture === before.gesture;
      return {
        past: goesOn ? before.past : [before.value, ...before.past].slice(0, STEPS),
        value,
        future: [],
        gesture,
      };
    });
  }
  const undo = (): void =>
    setSteps((before) => {
      const [value, ...past] = before.past;
      return value ? { past, value, future: [before.value, ...before.future] } : before;
    });
  const redo = (): void =>
    setSteps((before) => {
      const [value, ...future] = before.future;
      return value ? { past: [before.value, ...before.past], value, future } : before;
    });
  return {
    value: steps.value,
    change,
    endGesture: () => setSteps((before) => (before.gesture ? { ...before, gesture: undefined } : before)),
    undo: steps.past.length > 0 ? undo : undefined,
    redo: steps.future.length > 0 ? redo : undefined,
  };
}
