import { readFileSync } from "node:fs";
import { mkdir, mkdtemp } from "node:fs/promises";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { answering, stepOf } from "../../core/analysis/answer";
import { AnalysisError } from "../../core/analysis/mesh-expression";
import { storesChunks, type Question } from "../../core/analysis/questions";
import type { Chunks } from "../../core/analysis/field-chunks";
import { INDEX_RESOURCE, type DatasetIndex, type Manifest } from "../../core/dataset/manifest";
import { LruCache } from "../../core/lru-cache";
import { digestOf } from "../../core/mesh/digest";
import type { Mesh, Series } from "../../core/mesh/model";
import { SerialQueue } from "../../core/serial-queue";
import { controlled, type TaskControl, type Work } from "../../core/work";
import { openSeries } from "../../formats/open";
import { storedAnswer } from "./smoothed-store";

/** A dataset that has been ingested, and the files that it came from. */
export interface DatasetFiles {
  resources: string;
  sources: string[];
  scratch: string;
  renamed?: Record<string, string>;
}

const SLICE_MS = 20;
/** Two, for two panes or for a difference. */
const KEPT = 2;

/** Work that is run this way takes turns with all other such work. */
async function inTurns<Result>(work: Work<Result>): Promise<Result> {
  for (; ; await setImmediate()) {
    for (const end = performance.now() + SLICE_MS; performance.now() < end;) {
      const step = work.next();
      if (step.done) return step.value;
    }
  }
}

const readJson = <Value>({ resources }: DatasetFiles, name: string) =>
  JSON.parse(readFileSync(join(resources, name), "utf8")) as Value;

function manifestName(files: DatasetFiles, step: number): string {
  return stepOf(readJson<DatasetIndex>(files, INDEX_RESOURCE).steps, step).manifest;
}

/** Answers questions from a dataset's own files, with the very code of the command line. */
export class FileAnalyst {
  private readonly series = new LruCache(KEPT);
  private readonly meshes = new LruCache(KEPT);
  /** A reader takes one step at a time. */
  private readonly reading = new SerialQueue();

  constructor(
    private readonly open: (files: DatasetFiles) => Promise<Series> = async ({ sources, scratch, renamed }) => {
      await mkdir(scratch, { recursive: true });
      return openSeries(sources, { scratch: await mkdtemp(join(scratch, "files-")), renamed });
    },
  ) {}

  /** Gives the answer's JSON. A compared run that has fewer steps stays at its last. */
  async answer(
    question: Question,
    own: DatasetFiles,
    other: DatasetFiles | null,
    control: TaskControl = {},
  ): Promise<string> {
    const name = manifestName(own, question.step);
    const otherStep = other
      ? Math.min(question.step, readJson<DatasetIndex>(other, INDEX_RESOURCE).steps.length - 1)
      : 0;
    const make = async (store: Chunks["store"]) => {
      const mesh = await this.meshOf(own, question.step);
      const compared = other && (await this.meshOf(other, otherStep));
      const read = (resource: string) => new Uint8Array(readFileSync(join(own.resources, resource)));
      const chunks = { manifest: readJson<Manifest>(own, name), read, store };
      return JSON.stringify(await inTurns(controlled(answering(question, { mesh, compared, chunks }), control)));
    };
    if (!storesChunks(question)) return make(() => "");
    // Steps and runs count by what they hold.
    const identity = { ...question, step: name, compared: other && manifestName(other, otherStep) };
    return storedAnswer(own.resources, identity, make);
  }

  private meshOf(files: DatasetFiles, step: number): Promise<Mesh> {
    const load = async () => {
      const series = await this.series.remember(files.resources, async () => ({
        value: await this.open(files),
        size: 1,
      }));
      const value = await stepOf(series.steps, step).load();
      if (digestOf(value) !== readJson<Manifest>(files, manifestName(files, step)).digest)
        throw new AnalysisError("the files no longer give the mesh that was stored: upload them again");
      return { value, size: 1 };
    };
    return this.meshes.remember(`${step} ${files.resources}`, () => this.reading.run(load));
  }
}
