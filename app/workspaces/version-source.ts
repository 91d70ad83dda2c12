import type { Analyst, QuestionKind } from "../../core/analysis/questions";
import { SerialQueue } from "../../core/serial-queue";
import type { DatasetSource } from "../../viewer/types";
import { ApiError, request } from "../client/api";
import { resourceAddress, takeStarted } from "./head-start";

const RETRY_MS = 1000;
const ASK_AGAIN_MS = 100;
const EXTRACTS_FROM_BYTES = 8 * 2 ** 20;

const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

/** While the server is away it waits, so that the picture completes by itself afterwards. */
async function patiently<Result>(signal: AbortSignal | undefined, attempt: () => Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      // A body that breaks off is a TypeError.
      const passing = error instanceof ApiError ? error.passing : error instanceof TypeError;
      if (!passing || signal?.aborted) throw error;
      await pause(RETRY_MS);
    }
  }
}

/** A browser has only six connections to a server, and each question holds one. Those of a picture wait for no integral. */
const lanes: Partial<Record<QuestionKind, SerialQueue>> = { integral: new SerialQueue(), prepare: new SerialQueue() };
const pictureLane = new SerialQueue();

function analystOf(versionId: string): Analyst {
  const ask: Analyst["ask"] = (question, { signal, onProgress } = {}) =>
    (lanes[question.kind] ?? pictureLane).run(() =>
      patiently(signal, async () => {
        const init = {
          method: "POST",
          headers: { "Content-Type": "application/json" },
          body: JSON.stringify(question),
          signal,
        };
        for (; ; await pause(ASK_AGAIN_MS)) {
          const response = await request(`/versions/${versionId}/answers`, init);
          if (response.status !== 202) return response.json();
          const { progress } = await response.json();
          onProgress?.(progress);
        }
      }),
    );
  return { id: versionId, ask };
}

/** A version's resources, and the server's answers about it. */
export function versionSource(versionId: string): DatasetSource {
  const source: DatasetSource = (resource, signal) =>
    patiently(signal, async () => {
      const address = resourceAddress(versionId, resource);
      return takeStarted(address) ?? (await request(address, { signal })).arrayBuffer();
    });
  return Object.assign(source, { extractsFrom: EXTRACTS_FROM_BYTES, analyst: analystOf(versionId) });
}
