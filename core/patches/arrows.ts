import { Records } from "../cuts/records";
import { Struct } from "../struct";
import { cross, distance, dot, dualBasis, length, normalise, scale, subtract, tangentsOf, type Vec3 } from "../vector";
import type { Equation } from "../view/schema";
import type { Work } from "../work";
import { patchReader, type PatchSet } from "./patch-set";
import { sheetsOf, type Sheet, type Sheets } from "./sheets";

export const ARROW = new Struct("Arrow", {
  /** An offset in its element. */
  tail: "vec3f",
  element: "f32",
  /** In the file's units. */
  vector: "vec3f",
  at: "vec3f",
});

/** Candidates tried for each arrow that is kept. */
const OVERSAMPLING = 12;
/** So that a wall at a round coordinate is not on a line of the grid. */
const GRID_SHIFT = 0.137;

export interface ArrowLayout {
  spacing: number;
  /** The ball outside which none are needed. */
  focus: { centre: Vec3; radius: number } | null;
}

/** Points that spread evenly over the unit square, however many are taken. */
const scattered = (n: number): [number, number] => [(0.5 + n * 0.7548776662) % 1, (0.5 + n * 0.569840291) % 1];
const clamped = (x: number): number => Math.max(0, Math.min(1, x));

function tangentsAt({ pointAt }: Sheet, u: number, v: number): Vec3[] {
  const [here, step] = [pointAt(u, v), 1e-3];
  return [pointAt(u + step, v), pointAt(u, v + step)].map((point) => scale(subtract(point, here), 1 / step));
}

/** The ranges of u and v that may be in focus, and the area there. A sheet can be far larger than the picture. */
function windowOf(sheet: Sheet, focus: ArrowLayout["focus"]): { ranges: number[][]; area: number } | null {
  let place = [0.5, 0.5];
  let [a, b] = tangentsAt(sheet, 0.5, 0.5);
  let reaches = [0.5, 0.5];
  const size = length(a) + length(b);
  if (focus && distance(sheet.pointAt(0.5, 0.5), focus.centre) > focus.radius + size) return null;
  for (let n = 0; focus && size > focus.radius && n < 5; n++) {
    const duals = dualBasis(a, b, normalise(cross(a, b)));
    if (!duals) return null;
    const miss = subtract(focus.centre, sheet.pointAt(place[0], place[1]));
    place = place.map((x, axis) => clamped(x + dot(duals[axis], miss)));
    reaches = place.map((_, axis) => focus.radius * length(duals[axis]));
    [a, b] = tangentsAt(sheet, place[0], place[1]);
  }
  const ranges = place.map((x, axis) => [clamped(x - reaches[axis]), clamped(x + reaches[axis])]);
  return { ranges, area: ranges.reduce((area, [low, high]) => area * (high - low), length(cross(a, b))) };
}

/** By the cell of the grid that each stands for. */
type Places = Map<string, { patch: number; point: Vec3; at: Vec3; miss: number }>;

/** Space is cut into cubes of side `spacing`, and each keeps the place nearest its centre. */
function* onSurfaces(sheets: Sheets, { spacing, focus }: ArrowLayout, chosen: Places): Work<void> {
  // Candidates are shared out by area. What is left of one sheet goes to the next, so tiny ones get theirs too.
  let [owed, dealt] = [0.5, 0];
  for (let n = 0; n < sheets.count; n++) {
    const sheet = sheets.at(n);
    const { ranges = [], area = 0 } = windowOf(sheet, focus) ?? {};
    for (owed += Math.min(1e6, (OVERSAMPLING * area) / spacing ** 2 || 0); owed >= 1; owed--) {
      const [u, v] = scattered(dealt++).map((x, axis) => ranges[axis][0] + x * (ranges[axis][1] - ranges[axis][0]));
      const point = sheet.pointAt(u, v);
      const inCubes = point.map((x) => x / spacing + GRID_SHIFT);
      const cube = inCubes.map(Math.round);
      const miss = length(subtract(inCubes, cube));
      const at = miss < (chosen.get(cube.join())?.miss ?? 0.62) && sheet.locate(u, v);
      if (at) chosen.set(cube.join(), { patch: sheet.patch, point, at, miss });
      yield;
    }
    yield;
  }
}

/** At the points of a square grid in the plane. */
function* onPlane(sheets: Sheets, plane: Equation, { spacing, focus }: ArrowLayout, chosen: Places): Work<void> {
  const axes = tangentsOf(plane);
  const inGrid = (point: Vec3) => axes.map((axis) => dot(axis, point) / spacing + GRID_SHIFT);
  const [middle, reach] = focus ? [inGrid(focus.centre), focus.radius / spacing] : [[0, 0], Infinity];
  for (let n = 0; n < sheets.count; n++) {
    const { patch, pointAt, locate } = sheets.at(n);
    const [first, along, across, last] = [pointAt(0, 0), pointAt(1, 0), pointAt(0, 1), pointAt(1, 1)].map(inGrid);
    const [[left, right], [bottom, top]] = [0, 1].map((axis) => {
      const ends = [first, along, across, last].map((corner) => corner[axis]);
      return [
        Math.ceil(Math.max(Math.min(...ends), middle[axis] - reach)),
        Math.min(Math.max(...ends), middle[axis] + reach),
      ];
    });
    const [a, b, c, d] = [along, across].flatMap((corner) => [corner[0] - first[0], corner[1] - first[1]]);
    // Counted from 0, since far from the origin a step of 1 could be lost in rounding.
    for (let i = 0; i <= right - left; i++) {
      for (let j = 0; j <= top - bottom; j++) {
        const [x, y] = [left + i - first[0], bottom + j - first[1]];
        const [u, v] = [(x * d - y * c) / (a * d - b * c), (a * y - b * x) / (a * d - b * c)];
        const at = Math.min(u, v, 1 - u, 1 - v) >= 0 && locate(u, v);
        if (at) chosen.set(`${left + i} ${bottom + j}`, { patch, point: pointAt(u, v), at, miss: 0 });
      }
      yield;
    }
    yield;
  }
}

/** Arrows on surface patches, or on the covers of a section. They are spread evenly, so the mesh's density does not show. */
export function* arrowsOn(
  { set, records: covers, plane }: { set: PatchSet; records?: Float32Array; plane?: Equation },
  layout: ArrowLayout,
  arrowAt: (patch: number, at: Vec3) => number[],
): Work<Float32Array> {
  const [sheets, chosen] = [sheetsOf(set, covers), new Map() as Places];
  yield* covers && plane ? onPlane(sheets, plane, layout, chosen) : onSurfaces(sheets, layout, chosen);
  const [geometryOf, records] = [patchReader(set), new Records()];
  for (const { patch, point, at } of chosen.values()) {
    const vector = arrowAt(patch, at);
    const tail = subtract(point, geometryOf(patch).coefficients);
    if (vector.every(Number.isFinite)) records.add(ARROW, { tail, element: patch, vector, at });
  }
  return records.done();
}
