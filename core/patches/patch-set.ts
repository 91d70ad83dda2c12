import type { Indices } from "../dataset/arrays";
import type { GeometryChunk } from "../dataset/chunk";
import type { ChunkSummary } from "../dataset/manifest";
import { newPolynomial, type Polynomial } from "../element/bernstein";
import { coefficientCount, sideSlots } from "../element/lattice";
import { faceShape, type PatchShape } from "../element/shapes";
import { countingUp } from "../mesh/spatial-order";

/** Patches of one shape and degree, as one draw takes them: a chunk's elements, or pieces made from some of them. */
export interface PatchSet {
  shape: PatchShape;
  degree: number;
  affine: boolean;
  count: number;
  points: Float64Array;
  index: Indices | null;
  /** Where in its chunk the element is that each patch belongs to. */
  owners: Uint32Array;
  /** Bit n is set when wall n of a patch is on the element's true boundary. All are, by default. */
  trueWalls?: Uint8Array;
  /** The point that each patch shrinks towards, when that is not its own centre. */
  centres?: Float64Array;
  /** The one normal of the polygon that each patch is part of. */
  normals?: Float64Array;
}

export const ALL_WALLS = 0x3f;

export interface PatchField {
  degree: number;
  components: number;
  /** Whether the values go with the set's points, through its index. */
  pooled: boolean;
  values: Float64Array;
}

/** Patches made from others, and the way to carry a field over to them. */
export interface SubPatches {
  set: PatchSet;
  carry(field: PatchField): PatchField;
  /** For faces of cells, when a derived field needs it: the cell behind each face, and the corners of that face. */
  host?: { cells: SubPatches; loops: number[][] };
}

/** Shared by every whole chunk. */
let ascending = countingUp(0);
const unchanged = (field: PatchField): PatchField => field;

export function wholeChunk(
  { shape, degree, affine }: ChunkSummary,
  { points, index, elements }: GeometryChunk,
): SubPatches {
  const count = elements.length;
  if (ascending.length < count) ascending = countingUp(2 * count);
  const set = {
    shape: shape as PatchShape,
    degree,
    affine,
    count,
    points,
    index,
    owners: ascending.subarray(0, count),
  };
  return { set, carry: unchanged };
}

export const geometryAsField = (
  degree: number,
  { index, poly, points }: Pick<GeometryChunk, "index" | "points"> & Partial<GeometryChunk>,
): PatchField => ({
  degree,
  components: 3,
  pooled: Boolean(index ?? poly),
  values: points,
});

/** Reads the polynomial of one patch at a time. The result is reused. */
export function patchReader(set: PatchSet, field = geometryAsField(set.degree, set)): (patch: number) => Polynomial {
  const { degree, components, values } = field;
  const polynomial = newPolynomial(set.shape, degree, components);
  const size = coefficientCount(set.shape, degree);
  const index = field.pooled ? set.index : null;
  return (patch) => {
    for (let slot = 0, at = 0; slot < size; slot++) {
      const from = components * (index ? index[patch * size + slot] : patch * size + slot);
      for (let c = 0; c < components; c++) polynomial.coefficients[at++] = values[from + c];
    }
    return polynomial;
  };
}

function gatherer(from: PatchShape, patches: Uint32Array, loops?: number[][]) {
  const shape = loops ? faceShape(loops[0]) : from;
  return <Values extends Float64Array | Indices>(values: Values, degree: number, width: number): Values => {
    const [whole, size] = [coefficientCount(from, degree), coefficientCount(shape, degree)];
    const slotsOf = new Map(loops && [...new Set(loops)].map((loop) => [loop, sideSlots(from, degree, loop)]));
    const result = new (values.constructor as new (length: number) => Values)(patches.length * size * width);
    for (let n = 0, at = 0; n < patches.length; n++) {
      const slots = loops && slotsOf.get(loops[n]);
      for (let slot = 0; slot < size; slot++) {
        const start = (patches[n] * whole + (slots ? slots[slot] : slot)) * width;
        for (let c = 0; c < width; c++) result[at++] = values[start + c];
      }
    }
    return result;
  };
}

/** Made apart from `subset`, so that it does not keep the whole set alive. */
const carrier =
  (carry: SubPatches["carry"], gather: ReturnType<typeof gatherer>): SubPatches["carry"] =>
  (original) => {
    const field = carry(original);
    return field.pooled ? field : { ...field, values: gather(field.values, field.degree, field.components) };
  };

/** Some patches of a set, or, with `loops`, one face of each. Shared points stay shared with the set. */
export function subset({ set, carry }: SubPatches, patches: Uint32Array, loops?: number[][]): SubPatches {
  const gather = gatherer(set.shape, patches, loops);
  const { trueWalls } = set;
  return {
    set: {
      shape: loops ? faceShape(loops[0]) : set.shape,
      degree: set.degree,
      affine: set.affine,
      count: patches.length,
      points: set.index ? set.points : gather(set.points, set.degree, 3),
      index: set.index && gather(set.index, set.degree, 1),
      owners: patches.map((patch) => set.owners[patch]),
      trueWalls: trueWalls && !loops ? Uint8Array.from(patches, (patch) => trueWalls[patch]) : undefined,
    },
    carry: carrier(carry, gather),
  };
}

/** `chosen` is ascending. When it is all of them, as in an extract, nothing is copied. */
export const only = (cells: SubPatches, chosen: ArrayLike<number>): SubPatches =>
  chosen.length === cells.set.count ? cells : subset(cells, Uint32Array.from(chosen));
