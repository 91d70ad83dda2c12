import type { BlockSummary } from "../dataset/manifest";
import { basisValues } from "../element/bernstein";
import { coefficientCount, slotOfNode } from "../element/lattice";
import { SHAPES, type PatchShape } from "../element/shapes";
import { patchReader, type PatchSet } from "./patch-set";
import { Struct } from "../struct";
import { cross, dot, dualBasis, subtract, type Vec3 } from "../vector";

/** Its offset in its element is the sum of two floats. */
export const MARKER = new Struct("Marker", { high: "vec3f", element: "f32", low: "vec3f" });
const { high, element, low } = MARKER.offsets;

/** One marker for each patch and each blend of its control points. */
function markers(set: PatchSet, blends: Float64Array[]): Float32Array {
  const records = new Float32Array(MARKER.words * set.count * blends.length);
  const geometryOf = patchReader(set);
  for (let patch = 0, at = 0; patch < set.count; patch++) {
    const c = geometryOf(patch).coefficients;
    for (const weights of blends) {
      for (let axis = 0; axis < 3; axis++) {
        let sum = 0;
        for (let slot = 0; slot < weights.length; slot++) sum += weights[slot] * (c[3 * slot + axis] - c[axis]);
        records[at + high + axis] = sum;
        records[at + low + axis] = sum - Math.fround(sum);
      }
      records[at + element] = patch;
      at += MARKER.words;
    }
  }
  return records;
}

const only = ({ shape, degree }: PatchSet, slot: number) =>
  new Float64Array(coefficientCount(shape, degree)).fill(1, slot, slot + 1);

export const controlPointMarkers = (set: PatchSet): Float32Array =>
  markers(
    set,
    Array.from({ length: coefficientCount(set.shape, set.degree) }, (_, slot) => only(set, slot)),
  );

/** The nodes of a cell that lie on a face, in that face's coordinates. Faces of one shape all have the same. */
function nodesOnFace({ shape, nodePoints }: BlockSummary, face: PatchShape): Vec3[] {
  const { corners, faces } = SHAPES[shape as PatchShape];
  const loop = (faces.find(({ length }) => length === SHAPES[face].corners.length) as number[]).map((n) => corners[n]);
  const [u, v] = [subtract(loop[1], loop[0]), subtract(loop[loop.length - 1], loop[0])];
  const dual = dualBasis(u, v, cross(u, v)) as Vec3[];
  const framed = nodePoints.map((point) => dual.map((row) => dot(row, subtract(point, loop[0]))) as Vec3);
  return framed.filter(([, , height]) => Math.abs(height) < 1e-9);
}

export function nodeMarkers(set: PatchSet, block: BlockSummary): Float32Array {
  if (set.index) return controlPointMarkers(set);
  const { shape, degree } = set;
  const points = block.shape === shape ? block.nodePoints : nodesOnFace(block, shape);
  const blendOf = (point: Vec3) =>
    block.nodesAreControlPoints ? only(set, slotOfNode(shape, degree, point)) : basisValues(shape, degree, point);
  return markers(set, points.map(blendOf));
}
