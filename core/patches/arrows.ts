import { COVER_FLOATS } from "../cuts/covers";
import { evaluate, evaluateJet } from "../element/bernstein";
import { invert } from "../element/geometry";
import { SHAPES, insideMargin } from "../element/shapes";
import { add, cross, length, pointAt, subtract, type Vec3 } from "../vector";
import type { Work } from "../work";
import { patchReader, type PatchSet } from "./patch-set";

export const ARROW_FLOATS = 8;
/** Candidates tried for each arrow that is kept. */
const OVERSAMPLING = 12;

/** Points that spread evenly over the unit square, however many are taken. */
const scattered = (n: number): [number, number] => [(0.5 + n * 0.7548776662) % 1, (0.5 + n * 0.569840291) % 1];

interface Candidate {
  patch: number;
  point: Vec3;
  /** Null when the point turns out not to be in the element. */
  locate(): Vec3 | null;
}

/** Shares out candidates by area. What is left of one piece goes to the next, so tiny pieces get theirs too. */
function dealer(spacing: number): (area: number) => [number, number][] {
  let [owed, dealt] = [0.5, 0];
  return (area) => {
    owed += (OVERSAMPLING * area) / spacing ** 2 || 0;
    const count = Math.floor(owed);
    owed -= count;
    return Array.from({ length: Math.min(count, 1e6) }, () => scattered(dealt++));
  };
}

function* onSurfaces(set: PatchSet, spacing: number): Generator<Candidate> {
  const [geometryOf, deal] = [patchReader(set), dealer(spacing)];
  const isTriangle = set.shape === "triangle";
  for (let patch = 0; patch < set.count; patch++) {
    const geometry = geometryOf(patch);
    const jet = evaluateJet(geometry, SHAPES[set.shape].centre);
    for (const [u, v] of deal(length(cross(pointAt(jet, 1), pointAt(jet, 2))) / (isTriangle ? 2 : 1))) {
      const at: Vec3 = isTriangle && u + v > 1 ? [1 - u, 1 - v, 0] : [u, v, 0];
      yield { patch, point: evaluate(geometry, at) as Vec3, locate: () => at };
    }
  }
}

function* onCovers(set: PatchSet, covers: Float32Array, spacing: number): Generator<Candidate> {
  const [geometryOf, deal] = [patchReader(set), dealer(spacing)];
  for (let record = 0; record < covers.length; record += COVER_FLOATS) {
    const [centre, along, across, start] = [0, 4, 8, 12].map((at) => covers.subarray(record + at, record + at + 4));
    for (const [u, v] of deal(4 * length(along) * length(across))) {
      const geometry = geometryOf(centre[3]);
      const offset = add(add(centre, along, 2 * u - 1), across, 2 * v - 1);
      const point = add(geometry.coefficients, offset);
      const locate = () => {
        const at = invert(geometry, point, pointAt(start, 0));
        return insideMargin(set.shape, at) >= 0 ? at : null;
      };
      yield { patch: centre[3], point, locate };
    }
  }
}

/**
 * Arrows on surface patches, or on the sections that `covers` outline, as shaders/passes/arrow.vertex.wgsl reads them. Space is
 * cut into cubes of side `spacing`, and each keeps the place nearest its centre, so the mesh's density does not show.
 */
export function* arrowsOn(
  set: PatchSet,
  covers: Float32Array | undefined,
  spacing: number,
  arrowAt: (patch: number, at: Vec3) => number[],
): Work<Float32Array> {
  const chosen = new Map<string, Candidate & { at: Vec3; miss: number }>();
  for (const candidate of covers ? onCovers(set, covers, spacing) : onSurfaces(set, spacing)) {
    // Shifted, so that a plane at a round coordinate is not on the border between two cubes.
    const inCubes = candidate.point.map((x) => x / spacing + 0.137);
    const cube = inCubes.map(Math.round);
    const miss = length(subtract(inCubes, cube));
    const at = miss < (chosen.get(cube.join())?.miss ?? 0.62) && candidate.locate();
    if (at) chosen.set(cube.join(), { ...candidate, at, miss });
    yield;
  }
  const geometryOf = patchReader(set);
  const records = [...chosen.values()].map(({ patch, point, at }) => {
    const [x, y, z = 0] = arrowAt(patch, at);
    return [...subtract(point, geometryOf(patch).coefficients), patch, x, y, z, 0];
  });
  return Float32Array.from(records.filter((record) => record.every(Number.isFinite)).flat());
}
