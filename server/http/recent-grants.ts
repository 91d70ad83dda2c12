const KEPT_MS = 1000;

/**
 * A cut fetches hundreds of chunks at once, and checking who may takes longer than sending one. So a check is shared by
 * the like requests of the next second. Any change here, or news of one on another node, ends that at once.
 */
export class RecentGrants<Grant> {
  private readonly checks = new Map<string, Promise<Grant>>();

  /** `key` must hold the credentials and the thing asked for. */
  check(key: string, ask: () => Promise<Grant>): Promise<Grant> {
    const known = this.checks.get(key);
    if (known) return known;
    const asked = ask();
    const drop = () => this.checks.get(key) === asked && this.checks.delete(key);
    this.checks.set(key, asked);
    asked.catch(drop);
    setTimeout(drop, KEPT_MS).unref();
    return asked;
  }

  forget(): void {
    this.checks.clear();
  }
}
