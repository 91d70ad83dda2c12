/** A value that React can watch with `useSyncExternalStore`, and other code without React. */
export class Store<State> {
  private readonly listeners = new Set<() => void>();

  constructor(private state: State) {}

  readonly get = (): State => this.state;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  set(state: State): void {
    this.state = state;
    for (const listener of [...this.listeners]) listener();
  }
}
