import type { Auth } from "./auth/auth";
import type { Base } from "./base";
import type { Metrics } from "./http/metrics";
import type { RateLimits } from "./http/rate-limits";
import type { IngestQueue } from "./jobs/ingest-queue";
import type { Uploads } from "./projects/uploads";
import type { Extractor } from "./storage/extractor";
import type { Hub } from "./sync/hub";

/** The parts of a running server, as routes see them. */
export interface Services extends Base {
  secret: string;
  auth: Auth;
  hub: Hub;
  queue: IngestQueue;
  uploads: Uploads;
  extractor: Extractor;
  rateLimits: RateLimits;
  metrics: Metrics;
}
