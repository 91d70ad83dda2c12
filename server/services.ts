import type { Analyses } from "./analysis/analyses";
import type { Auth } from "./auth/auth";
import type { Extractor } from "./extracts/extractor";
import type { Health } from "./health";
import type { Admission } from "./http/admission";
import type { Metrics } from "./http/metrics";
import type { RateLimits } from "./http/rate-limits";
import type { Infrastructure } from "./infrastructure";
import type { IngestQueue } from "./jobs/ingest-queue";
import type { Uploads } from "./projects/uploads";
import type { Hub } from "./sync/hub";

/** The parts of a running server, as routes see them. */
export interface Services extends Infrastructure {
  secret: string;
  auth: Auth;
  hub: Hub;
  queue: IngestQueue;
  uploads: Uploads;
  extractor: Extractor;
  analyses: Analyses;
  rateLimits: RateLimits;
  admission: Admission;
  health: Health;
  metrics: Metrics;
}
