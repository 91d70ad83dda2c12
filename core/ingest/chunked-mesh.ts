import { encodeGeometry } from "../dataset/chunk";
import { writeLocator } from "../dataset/locator";
import {
  DATASET_VERSION,
  type BlockSummary,
  type ChunkSummary,
  type Manifest,
  type Preview,
} from "../dataset/manifest";
import { dimensionOf } from "../element/shapes";
import { memo } from "../memo";
import { digestOf } from "../mesh/digest";
import { degreeOf, isPatchBlock } from "../mesh/elements";
import type { Mesh } from "../mesh/model";
import { warningsOf } from "../mesh/warnings";
import { Renumbering, gatherRows } from "../rows";
import { boxOf } from "../vector";
import { geometryBuilder, type BuiltGeometry } from "./chunk-geometry";
import { extentOf } from "./extent";
import { PREVIEWED_FROM, selectPreviews } from "./preview";
import { referenceTable } from "./references";
import type { ResourceStore } from "./resource-store";
import { facesBorrow, selectChunks, type Selection } from "./selections";
import { slabNormalOf } from "./slab";

export interface WrittenChunk {
  selection: Selection;
  /** The nodes that the chunk's points are, if they are nodes. */
  pool: Uint32Array | null;
  summary: Omit<ChunkSummary, "fields">;
}

export type WrittenPreview = WrittenChunk & Pick<Preview, "chunks" | "ends">;

export const STAGES = ["surfaces", "boundary", "volume"] as const;
type Stage = (typeof STAGES)[number];

/** The geometry of a mesh as stored chunks. Every step of a series on that mesh shares it. */
export class ChunkedMesh {
  private readonly borrows;
  private readonly references;
  private readonly extent;
  private readonly selections;
  private readonly build;
  private readonly stages: Partial<Record<Stage, WrittenChunk[]>> = {};
  private readonly elementChunks: Uint32Array[];
  private readonly nodeChunks: Uint32Array;
  private chunkCount = 0;
  private finished: Pick<Manifest, "blocks" | "nodeLocator" | "digest"> | null = null;
  private shapeWarnings: string[] | null = null;

  constructor(
    private readonly mesh: Mesh,
    private readonly folder: ResourceStore,
    private readonly previewedFrom = PREVIEWED_FROM,
  ) {
    this.borrows = facesBorrow(mesh);
    this.references = referenceTable(mesh);
    const hasVolume = mesh.blocks.some(({ shape, count }) => count > 0 && dimensionOf(shape) === 3);
    const extent = extentOf(mesh.nodes, hasVolume);
    const slabNormal = slabNormalOf(mesh, extent.box);
    this.extent = { ...extent, ...(slabNormal && { slabNormal }), lengthUnit: mesh.lengthUnit };
    const selections = selectChunks(mesh);
    this.selections = memo((stage: Stage) => selections[stage]());
    this.build = geometryBuilder(mesh);
    this.elementChunks = mesh.blocks.map(({ count }) => new Uint32Array(count));
    this.nodeChunks = new Uint32Array(mesh.nodes.length / 3);
  }

  serves(mesh: Mesh): boolean {
    return mesh.nodes === this.mesh.nodes && mesh.blocks === this.mesh.blocks && (this.borrows || !facesBorrow(mesh));
  }

  /** The chunks of a stage, written as they are first asked for. Stages must be taken in order. */
  *chunksOf(stage: Stage): Generator<WrittenChunk> {
    if (this.stages[stage]) return yield* this.stages[stage];
    const written: WrittenChunk[] = [];
    for (const selection of this.selections(stage)) {
      written.push(this.write(selection));
      yield written[written.length - 1];
    }
    this.stages[stage] = written;
  }

  /** Those of a stage, which are to be asked for before its chunks. */
  readonly previewsOf = memo((stage: Stage): WrittenPreview[] => {
    const { mesh, chunkCount } = this;
    return selectPreviews(mesh, this.selections(stage), this.previewedFrom).map(
      ({ selection, chunks, ends, standIns }) => {
        const { chunk, nodes } = this.build(selection);
        const index = Uint32Array.from(chunk.index ?? [], (point) => standIns[nodes?.[point] ?? 0]);
        const pool = new Renumbering(standIns.length).compact(index);
        const summary = this.store(selection, {
          ...chunk,
          points: gatherRows(mesh.nodes, 3, pool),
          index,
          nodeNumbers: null,
        });
        return { selection, pool, summary, ends, chunks: chunks.map((n) => chunkCount + n) };
      },
    );
  });

  /** All of a manifest that does not depend on the fields. Lookups by number work once every stage is written. */
  describe(step: Mesh): Omit<Manifest, "fields" | "chunks"> {
    const { mesh } = this;
    if (this.stages.volume) {
      this.finished ??= this.withLocators();
      this.shapeWarnings ??= warningsOf({ ...mesh, warnings: [] });
    }
    return {
      version: DATASET_VERSION,
      dimension: mesh.dimension,
      nodeCount: mesh.nodes.length / 3,
      ...this.extent,
      ...(this.finished ?? { blocks: this.blockSummaries(), nodeLocator: [], digest: null }),
      references: this.references.summaries,
      warnings: [...step.warnings, ...(this.shapeWarnings ?? [])],
    };
  }

  private write(selection: Selection): WrittenChunk {
    const { block, elements, sides } = selection;
    const { chunk, nodes, pooled } = this.build(selection);
    const entry = ++this.chunkCount;
    const { nodeChunks } = this;
    const elementChunks = this.elementChunks[block];
    for (let n = 0; !sides && n < elements.length; n++) elementChunks[elements[n]] = entry;
    for (let n = 0; !sides && nodes && n < nodes.length; n++) nodeChunks[nodes[n]] ||= entry;
    return { selection, pool: pooled ? nodes : null, summary: this.store(selection, chunk) };
  }

  private store(selection: Selection, chunk: BuiltGeometry["chunk"]): WrittenChunk["summary"] {
    const { role, block, shape, affine, elements } = selection;
    const { slotsOf, slotOf } = this.references;
    const skin = selection.skin?.flatMap((face) => [face.place, face.side, slotOf(face.block, face.element)]) ?? [];
    const bytes = encodeGeometry({
      ...chunk,
      references: slotsOf(block, elements),
      skin: skin.length > 0 ? Uint32Array.from(skin) : null,
    });
    return {
      resource: this.folder.store(bytes),
      role,
      block,
      shape,
      degree: degreeOf(this.mesh.blocks[block]),
      affine,
      count: elements.length,
      skin: skin.length / 3,
      bytes: bytes.length,
      box: boxOf(chunk.points),
    };
  }

  private blockSummaries(): BlockSummary[] {
    let nextId = 0;
    return this.mesh.blocks.map((block) => ({
      shape: block.shape,
      degree: degreeOf(block),
      count: block.count,
      firstId: (nextId += block.count) - block.count,
      firstNumber: block.numbers instanceof Float64Array ? null : block.numbers.first,
      nodePoints: isPatchBlock(block) ? [...block.layout.points] : [],
      nodesAreControlPoints: isPatchBlock(block) && block.layout.order !== undefined,
      locator: [],
    }));
  }

  private withLocators(): Pick<Manifest, "blocks" | "nodeLocator" | "digest"> {
    const store = (bytes: Uint8Array) => this.folder.store(bytes);
    return {
      blocks: this.blockSummaries().map((summary, n) => ({
        ...summary,
        locator: writeLocator(this.mesh.blocks[n].numbers, this.elementChunks[n], store),
      })),
      nodeLocator: writeLocator(this.mesh.nodeNumbers, this.nodeChunks, store),
      digest: digestOf(this.mesh),
    };
  }
}
