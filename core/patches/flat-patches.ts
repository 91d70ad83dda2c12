import { axisEnds, coefficientCount } from "../element/lattice";
import { proportionsOf } from "../element/proportions";
import { SHAPES } from "../element/shapes";
import { inSlices, type Work } from "../work";
import { patchReader, type PatchSet } from "./patch-set";

/** Whether the edges at a patch's first corner are near one plane or line. It runs for every cell that is cut. */
function cornerTest({ shape, degree, points: p, index }: PatchSet): (patch: number) => boolean {
  const [size, ends] = [coefficientCount(shape, degree), axisEnds(shape, degree)];
  const isVolume = SHAPES[shape].dimension === 3;
  const startOf = (entry: number) => 3 * (index ? index[entry] : entry);
  return (patch) => {
    const o = startOf(patch * size);
    const a = startOf(patch * size + ends[0]);
    const b = startOf(patch * size + ends[1]);
    const c = startOf(patch * size + ends[2]);
    let measure = 0;
    let longest = 0;
    for (let i = 0; i < 3; i++) {
      const j = (i + 1) % 3;
      const k = (i + 2) % 3;
      const normal = (p[a + j] - p[o + j]) * (p[b + k] - p[o + k]) - (p[a + k] - p[o + k]) * (p[b + j] - p[o + j]);
      const x = p[o + i];
      measure += isVolume ? normal * (p[c + i] - x) : Math.abs(normal);
      longest = Math.max(longest, Math.abs(p[a + i] - x), Math.abs(p[b + i] - x), Math.abs(p[c + i] - x));
    }
    const margin = 1e-12 * longest + 1e-14 * (Math.abs(p[o]) + Math.abs(p[o + 1]) + Math.abs(p[o + 2]));
    return Math.abs(measure) <= margin * (isVolume ? longest * longest : longest);
  };
}

/** The 2D or 3D patches that have no area or volume. */
export function* flatPatches(set: PatchSet): Work<number[]> {
  const [geometryOf, mayBeFlat, flat] = [patchReader(set), set.affine ? cornerTest(set) : () => true, [] as number[]];
  yield* inSlices(set.count, set.affine ? 8192 : 256, (patch) => {
    if (mayBeFlat(patch) && proportionsOf(geometryOf(patch)) === "flat") flat.push(patch);
  });
  return flat;
}
