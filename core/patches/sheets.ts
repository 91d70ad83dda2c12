import { COVER } from "../cuts/covers";
import { evaluate } from "../element/bernstein";
import { invert } from "../element/geometry";
import { insideMargin } from "../element/shapes";
import { add, pointAt, type Vec3 } from "../vector";
import { patchReader, type PatchSet } from "./patch-set";

/** A map from the unit square that holds a surface patch, or a piece of a section. */
export interface Sheet {
  patch: number;
  pointAt(u: number, v: number): Vec3;
  /** The reference point there, or null when that is not in the element. */
  locate(u: number, v: number): Vec3 | null;
}

export interface Sheets {
  count: number;
  at(n: number): Sheet;
}

function ofSurfaces(set: PatchSet): Sheets {
  const geometryOf = patchReader(set);
  return {
    count: set.count,
    at: (patch) => ({
      patch,
      pointAt: (u, v) => evaluate(geometryOf(patch), [u, v, 0]) as Vec3,
      locate: (u, v) => (set.shape === "triangle" && u + v > 1 ? null : [u, v, 0]),
    }),
  };
}

function ofCovers(set: PatchSet, covers: Float32Array): Sheets {
  const [geometryOf, { offsets, words }] = [patchReader(set), COVER];
  function at(n: number): Sheet {
    const vector = (offset: number) => pointAt(covers.subarray(n * words + offset), 0);
    const patch = covers[n * words + offsets.element];
    const centre = add(geometryOf(patch).coefficients, vector(offsets.centre));
    const [along, across] = [offsets.along, offsets.across].map(vector);
    const place = (u: number, v: number) => add(add(centre, along, 2 * u - 1), across, 2 * v - 1);
    function locate(u: number, v: number) {
      const found = invert(geometryOf(patch), place(u, v), vector(offsets.at));
      return insideMargin(set.shape, found) >= -1e-6 ? found : null;
    }
    return { patch, pointAt: place, locate };
  }
  return { count: covers.length / words, at };
}

/** Of surface patches, or of the sections that `covers` outline in cells. */
export const sheetsOf = (set: PatchSet, covers?: Float32Array): Sheets =>
  covers ? ofCovers(set, covers) : ofSurfaces(set);
