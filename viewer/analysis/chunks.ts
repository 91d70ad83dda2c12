import type { ChunkSummary, Manifest } from "../../core/dataset/manifest";
import { dimensionOf } from "../../core/element/shapes";
import type { TaskControl } from "../../core/work";

export function advance({ signal, onProgress }: TaskControl, done: number, total: number): void {
  signal?.throwIfAborted();
  onProgress?.(done / total);
}

export type NumberedChunk = ChunkSummary & { chunk: number };

/** The chunks that hold elements themselves, and not faces taken from them. */
export const wholeChunks = ({ chunks, blocks }: Manifest): NumberedChunk[] =>
  chunks.map((summary, chunk) => ({ ...summary, chunk })).filter(({ shape, block }) => shape === blocks[block].shape);

export function ofHighestDimension(chunks: NumberedChunk[]): NumberedChunk[] {
  const top = chunks.reduce((highest, { shape }) => Math.max(highest, dimensionOf(shape)), 0);
  return chunks.filter(({ shape }) => dimensionOf(shape) === top);
}
