import { setTimeout } from "node:timers/promises";
import type { HealthInfo } from "../core/api/responses";
import type { Infrastructure } from "./infrastructure";

/** The answer waits this long for the database at most. */
const WAIT_MS = 250;
/** The database is asked this often in any case, so that its silence is known by the time that someone wants to know. */
const PROBE_MS = 1000;
/** A database that has been silent for this long counts as slow, and then as gone. */
const SLOW_MS = 1000;
const GONE_MS = 5000;

/** Says at once how a process is doing, however slow or busy what it stands on may be. */
export class Health {
  /** All who ask while it is under way share it. */
  private probe?: { since: number; answered: Promise<boolean> };
  private readonly timer = setInterval(() => this.currentProbe(), PROBE_MS);

  constructor(private readonly infrastructure: Pick<Infrastructure, "pingDatabase" | "bus">) {}

  /** Null when the database is gone, and so no request can be served. */
  async check(): Promise<HealthInfo | null> {
    const { since, answered } = this.currentProbe();
    const outcome = await Promise.race([answered, setTimeout(WAIT_MS, "pending", { ref: false })]);
    const silence = outcome === "pending" ? Date.now() - since : 0;
    if (!outcome || silence > GONE_MS) return null;
    const causes = [
      ...(silence > SLOW_MS ? ["The database is slow to answer."] : []),
      ...(this.infrastructure.bus.isCutOff ? ["Redis does not answer, so this node polls the database."] : []),
    ];
    return causes.length > 0 ? { status: "degraded", causes } : { status: "ok" };
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private currentProbe() {
    return (this.probe ??= { since: Date.now(), answered: this.ask() });
  }

  private ask(): Promise<boolean> {
    return this.infrastructure
      .pingDatabase()
      .then(
        () => true,
        () => false,
      )
      .finally(() => (this.probe = undefined));
  }
}

export const DATABASE_GONE = "The database does not answer.";
