import type { PatchSet } from "../../core/patches/patch-set";
import { tessellationSource } from "../../shaders/programs";
import type { Gpu } from "../gpu/gpu";
import type { Draw } from "./draws";

/** What fits in the default limit of 128 MiB for one binding. */
const MAX_CAPACITY = 1 << 23;
const WORKGROUP_SIZE = 32;

/** The room that each set's sub-elements needed last time. */
const capacities = new WeakMap<PatchSet, number>();

export const isTessellated = ({ item: { part } }: Draw): boolean => !part.set.affine && !part.records;

export const capacityOf = (draw: Draw): number =>
  isTessellated(draw) ? (capacities.get(draw.item.part.set) ?? 2 * draw.item.part.set.count + 4096) : 0;

/** Divides the curved draws on the GPU, and returns how many sub-elements each has, by its number. */
export async function tessellate(gpu: Gpu, draws: Draw[]): Promise<Uint32Array> {
  const totals = new Uint32Array(draws.length + 1);
  const kernelOf = ({ variant }: Draw) => {
    const geometry = { ...variant, field: null, formula: null, clipped: false, guides: false };
    return gpu.kernel(JSON.stringify(geometry), () => tessellationSource(geometry));
  };
  for (let pending = draws.filter(isTessellated); pending.length > 0;) {
    const kernels = await Promise.all(pending.map(kernelOf));
    const counts = gpu.buffers.storage(gpu, `counts ${totals.length}`, () => totals.byteLength);
    const batch = pending;
    let reading: Promise<ArrayBufferView> | undefined;
    await gpu.frame(() => {
      gpu.engine.clearStorageBuffer(counts, 0, totals.byteLength);
      batch.forEach((draw, n) =>
        kernels[n].run(Math.ceil(draw.item.part.set.count / WORKGROUP_SIZE), {
          ...draw.bindings(capacityOf(draw)),
          counts,
        }),
      );
      reading = gpu.engine.readFromStorageBuffer(counts, 0, totals.byteLength);
      // A lost device rejects the frame too, which is the error to report.
      reading.catch(() => {});
    });
    const made = new Uint32Array((await (reading as Promise<ArrayBufferView>)).buffer);
    pending = batch.filter((draw) => {
      const capacity = capacityOf(draw);
      totals[draw.number] = Math.min(made[draw.number], capacity);
      if (made[draw.number] <= capacity || capacity === MAX_CAPACITY) return false;
      capacities.set(draw.item.part.set, Math.min(MAX_CAPACITY, 2 * made[draw.number]));
      return true;
    });
  }
  return totals;
}
