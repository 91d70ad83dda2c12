/** Collects the steps that undo a start, and runs them last to first. */
export class ShutdownHooks {
  private readonly steps: (() => unknown)[] = [];

  add(step: () => unknown): void {
    this.steps.push(step);
  }

  readonly run = async (): Promise<void> => {
    for (const step of this.steps.splice(0).reverse()) await step();
  };

  /** A start that fails half way is undone. */
  static async guard<Started>(start: (shutdown: ShutdownHooks) => Promise<Started>): Promise<Started> {
    const shutdown = new ShutdownHooks();
    try {
      return await start(shutdown);
    } catch (error) {
      await shutdown.run();
      throw error;
    }
  }
}
