import { useEffect, useState } from "react";
import type { TaskControl } from "../../../core/work";
import { messageOf } from "../../../core/errors";

export interface Answer<Value> {
  /** That of the question before, until the new one is ready, so that nothing flickers while steps play. */
  value: Value | null;
  /** From 0 to 1 while it is being worked out. */
  progress: number | null;
  error: string | null;
}

/** Works out `ask` whenever it changes, and calls off the one before. Wrap it in `useCallback`. */
export function useAnswer<Value>(ask: (control: TaskControl) => Promise<Value | null>): Answer<Value> {
  const [state, setState] = useState<Answer<Value> & { ask?: typeof ask }>({ value: null, progress: 0, error: null });
  useEffect(() => {
    const stop = new AbortController();
    const tell = (news: Partial<Answer<Value>>) => {
      if (!stop.signal.aborted) setState((before) => ({ ...before, error: null, ...news, ask }));
    };
    ask({ signal: stop.signal, onProgress: (progress) => tell({ progress }) }).then(
      (value) => tell({ value, progress: null }),
      (error: unknown) => tell({ value: null, progress: null, error: messageOf(error) }),
    );
    return () => stop.abort();
  }, [ask]);
  return state.ask === ask ? state : { value: state.value, progress: 0, error: null };
}

/** The shared view is rebuilt on every change. This gives a part of it that stays the same object while it says the same. */
export function useSame<Value>(value: Value): Value {
  const [kept, keep] = useState(value);
  if (JSON.stringify(kept) === JSON.stringify(value)) return kept;
  keep(value);
  return value;
}
