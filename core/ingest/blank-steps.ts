import type { ChunkSummary, Manifest } from "../dataset/manifest";
import { MAX_SPOILT_NAMED } from "../mesh/spoilt-step";
import type { IndexWriter, StoredStep } from "./index-writer";

const bare = <Chunk extends ChunkSummary>(chunk: Chunk): Chunk => ({ ...chunk, fields: chunk.fields.map(() => null) });

function withoutValues(manifest: Manifest, warnings: string[]): Manifest {
  return {
    ...manifest,
    fields: manifest.fields.map((field) => ({
      ...field,
      ranges: { components: field.ranges.components.map(() => null), magnitude: null, smallestPositive: null },
    })),
    chunks: manifest.chunks.map(bare),
    previews: manifest.previews?.map(bare),
    warnings,
  };
}

/**
 * Stands in for spoilt steps with the mesh of a good one and no values. Later steps then keep their numbers, which
 * views, comments and `--step` rely on.
 */
export class BlankSteps {
  private shared?: StoredStep;

  constructor(
    private readonly index: IndexWriter,
    private readonly good: Manifest,
    private readonly goodNumber: number,
  ) {}

  /** `rank` counts the spoilt steps before this one. Late ones share a manifest, since each is as long as the mesh's. */
  store(warning: string, rank: number): StoredStep {
    const shown = `This step shows the mesh of step ${this.goodNumber}, with no values.`;
    const storeWith = (cause: string) => this.index.store(withoutValues(this.good, [cause, shown]));
    return rank < MAX_SPOILT_NAMED ? storeWith(warning) : (this.shared ??= storeWith("This step cannot be read."));
  }
}
