import type { Logger } from "pino";
import type { Auth } from "./auth/auth";
import type { RateLimits } from "./http/rate-limits";
import type { IngestQueue } from "./jobs/ingest-queue";
import type { Uploads } from "./projects/uploads";
import type { Settings } from "./settings";
import type { DataFolder } from "./storage/data-folder";
import type { Database } from "./storage/database";
import type { Hub } from "./sync/hub";

/** The parts of a running server, as routes see them. */
export interface Services {
  settings: Settings;
  secret: string;
  log: Logger;
  folder: DataFolder;
  db: Database;
  auth: Auth;
  hub: Hub;
  queue: IngestQueue;
  uploads: Uploads;
  rateLimits: RateLimits;
}
