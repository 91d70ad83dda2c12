import { useSyncExternalStore } from "react";
import type { Store } from "./store";

export const useStore = <State>(store: Store<State>): State =>
  useSyncExternalStore(store.subscribe, store.get, store.get);

/** Renders only when the chosen part changes. `choose` must give a primitive or a part of the state. */
export function useStorePart<State, Part>(store: Store<State>, choose: (state: State) => Part): Part {
  const get = () => choose(store.get());
  return useSyncExternalStore(store.subscribe, get, get);
}
