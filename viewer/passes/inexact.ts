import type { DataBuffer } from "@babylonjs/core/Buffers/dataBuffer";
import type { InexactCause } from "../../core/inexact";
import type { Gpu } from "../gpu/gpu";
import type { Item } from "../scene/scene";
import { referencesShown } from "../scene/shown";
import type { CloseUp } from "./close-ups";
import type { Draw } from "./draws";
import type { Shot } from "./frame";

/** Why each element of a picture that is not drawn exactly is not, by its id. */
export type InexactElements = Map<number, InexactCause>;

interface Findings {
  /** For each item. */
  closeUps: (CloseUp | null)[];
  draws: Draw[];
  tessellations: Map<Draw, { capped: number[] }>;
  /** For each draw. */
  unsolved: number[][];
}

/** Hidden patches do not count, and an element has the first cause that is found. */
export function inexactElements({ scene, view }: Shot, { closeUps, draws, tessellations, unsolved }: Findings) {
  const [found, shown] = [new Map() as InexactElements, referencesShown(scene, view)];
  function note({ part, host }: Item, patches: number[] | undefined, cause: InexactCause): void {
    for (const patch of patches ?? []) {
      if (shown.get(host)?.[part.references[patch]] && !found.has(part.ids[patch])) found.set(part.ids[patch], cause);
    }
  }
  scene.items.forEach((item, n) => {
    note(item, item.part.flat, "flat");
    for (const { capped } of [item.part, closeUps[n] ?? {}] as { capped?: number[] }[]) note(item, capped, "capped");
  });
  draws.forEach((draw, n) => {
    note(draw.item, tessellations.get(draw)?.capped, "capped");
    note(draw.item, unsolved[n], "unsolved");
  });
  return found;
}

/** The bits of shaders/shared/inexact.wgsl, for some draws. */
export class Marks {
  /** The first word of each draw, and then the end. */
  readonly starts = [0];
  readonly buffer: DataBuffer;
  private readonly bytes: number;

  /** `counts` are the draws' patches. Two sets of marks that are in use at once need different names. */
  constructor(
    private readonly gpu: Gpu,
    name: string,
    counts: number[],
  ) {
    counts.forEach((count, n) => this.starts.push(this.starts[n] + Math.ceil(count / 32)));
    this.bytes = 4 * this.starts[counts.length];
    // A power of two, so that one buffer serves while a scene streams in.
    const size = 2 ** Math.ceil(Math.log2(Math.max(this.bytes, 256)));
    this.buffer = gpu.buffers.storage(gpu, `${name} ${size}`, () => size);
  }

  /** In a frame, outside any pass, and before the draws. */
  clear(): void {
    if (this.bytes > 0) this.gpu.engine.clearStorageBuffer(this.buffer, 0, this.bytes);
  }

  /** In the same frame, after the draws: the patches of each that were marked. */
  read(): Promise<number[][]> {
    const { starts, bytes, buffer } = this;
    const reading = bytes > 0 ? this.gpu.engine.readFromStorageBuffer(buffer, 0, bytes) : new Uint32Array();
    const result = Promise.resolve(reading).then(({ buffer: contents }) => {
      const words = new Uint32Array(contents);
      return starts.slice(1).map((end, n) => {
        const patches: number[] = [];
        for (let at = starts[n]; at < end; at++) {
          for (let bit = 0; words[at] !== 0 && bit < 32; bit++)
            if ((words[at] >> bit) & 1) patches.push(32 * (at - starts[n]) + bit);
        }
        return patches;
      });
    });
    // A lost device rejects the frame too, which is the error to report.
    result.catch(() => {});
    return result;
  }
}
