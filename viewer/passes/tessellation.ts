import type { DataBuffer } from "@babylonjs/core/Buffers/dataBuffer";
import type { PatchSet } from "../../core/patches/patch-set";
import { tessellationSource } from "../../shaders/generators/programs";
import type { Gpu } from "../gpu/gpu";
import type { Draw } from "./draws";
import { Marks } from "./inexact";

/** What fits in the default limit of 128 MiB for one binding. */
const MAX_CAPACITY = 1 << 23;
const WORKGROUP_SIZE = 32;

/** The room that each set's sub-elements needed last time. */
const capacities = new WeakMap<PatchSet, number>();

export const isTessellated = ({ pass, variant }: Draw): boolean => pass.tessellation !== undefined && !variant.affine;

export const capacityOf = (draw: Draw): number =>
  isTessellated(draw) ? (capacities.get(draw.item.part.set) ?? 2 * draw.item.part.set.count + 4096) : 0;

export interface Tessellation {
  subElements: number;
  /** The patches that are not within the tolerance, since they reached a limit. */
  capped: number[];
}

/** Divides the curved draws on the GPU. */
export async function tessellate(
  gpu: Gpu,
  draws: Draw[],
  frameOf: (draw: Draw) => DataBuffer,
): Promise<Map<Draw, Tessellation>> {
  const results = new Map<Draw, Tessellation>();
  const bytes = 4 * (draws.reduce((most, { number }) => Math.max(most, number), 0) + 1);
  const kernelOf = ({ pass, variant }: Draw) => {
    const geometry = {
      ...variant,
      field: null,
      formula: null,
      level: null,
      levelFormula: undefined,
      clipped: false,
      trimmed: false,
      guides: false,
      wireframe: false,
      peeled: false,
    };
    return gpu.kernel(JSON.stringify(geometry), () => tessellationSource(pass, geometry));
  };
  for (let pending = draws.filter(isTessellated); pending.length > 0;) {
    const kernels = await Promise.all(pending.map(kernelOf));
    const counts = gpu.buffers.storage(gpu, `counts ${bytes}`, () => bytes);
    const batch = pending;
    const marks = new Marks(
      gpu,
      "capped",
      batch.map(({ item }) => item.part.set.count),
    );
    const [counted, capped] = await gpu.frame(() => {
      gpu.engine.clearStorageBuffer(counts, 0, bytes);
      marks.clear();
      batch.forEach((draw, n) =>
        kernels[n].run(Math.ceil(draw.item.part.set.count / WORKGROUP_SIZE), {
          ...draw.bindings(capacityOf(draw), marks.starts[n]),
          frame: frameOf(draw),
          counts,
          inexact: marks.buffer,
        }),
      );
      const reading = gpu.engine.readFromStorageBuffer(counts, 0, bytes);
      // A lost device rejects the frame too, which is the error to report.
      reading.catch(() => {});
      return [reading, marks.read()] as const;
    });
    const [made, marked] = [new Uint32Array((await counted).buffer), await capped];
    const grown = new Map<PatchSet, number>();
    batch.forEach((draw, n) => {
      const [capacity, { set }] = [capacityOf(draw), draw.item.part];
      results.set(draw, { subElements: Math.min(made[draw.number], capacity), capped: marked[n] });
      if (made[draw.number] > capacity && capacity < MAX_CAPACITY)
        grown.set(set, Math.max(grown.get(set) ?? 0, Math.min(MAX_CAPACITY, 2 * made[draw.number])));
    });
    for (const [set, capacity] of grown) capacities.set(set, capacity);
    // Every draw of such a set gets a new buffer, which it must fill.
    pending = draws.filter((draw) => isTessellated(draw) && grown.has(draw.item.part.set));
  }
  return results;
}
