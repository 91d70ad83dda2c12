import { Refusal } from "../http/refusal";
import type { Database } from "../storage/database";

/** A version named in a request's body must be one of the dataset that the request was let into. */
export async function requireViewable({ db, datasetId }: { db: Database; datasetId: string }, id: string) {
  if ((await db.version.count({ where: { id, datasetId, viewable: true } })) === 0) {
    throw new Refusal(400, "The dataset has no such version that can be drawn.");
  }
}
