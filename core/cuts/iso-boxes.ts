import type { Polynomial } from "../element/bernstein";
import { enclosure, envelope, quantityAt, type Component } from "../element/quantity";
import { bestAxis, differenceAlong, halve, tensorCorners, toTensor, type TensorPatch } from "../element/tensor-patch";
import { Struct } from "../struct";
import { dualBasis, scale, type Vec3 } from "../vector";
import { affineFit, axisToHalve, blend, cornerMeans, localGeometry, type AffineFit } from "./affine-fit";
import type { Records } from "./records";

/** What every box has. Its own coordinates are `rows · (y - centre)`, where y is an offset in the cell. */
export const BOX_MEMBERS = {
  centre: "vec3f",
  element: "f32",
  rows: "mat3x3f",
  low: "vec3f",
  high: "vec3f",
  /** The reference point at the centre. */
  at: "vec3f",
} as const;

export const BOX = new Struct("Box", {
  ...BOX_MEMBERS,
  /** How far the box's coordinates can be from reference coordinates. */
  error: "f32",
  /** Roots lie where `gradient · (y - centre)` is within `slab`. */
  gradient: "vec3f",
  /** 1 when a ray that is soon through the slab has only one root in it. */
  isNearlyLinear: "f32",
  slab: "vec2f",
  /** A prism around the piece of isosurface: four corners halfway up, from the centre, and the way to its top. */
  base: ["f32", 12],
  lift: "vec3f",
});

/** A field is nearly linear in a piece whose slab is no looser than this. */
export const MAX_LOOSENESS = 0.3;
/** Halvings beyond its share that a piece may take, where a ray could otherwise miss a root. */
const EXTRA_HALVINGS = 7;
/** The largest third derivative, in units of the piece and of the field's range in it, that the shaders' search follows. */
export const MAX_WAVINESS = 24;

export interface Level {
  component: Component;
  value: number;
  /** How far the polynomial may be from the function that it stands for. */
  slack?: number;
}

/** The isosurface in a piece lies where `low ≤ gradient · (y - centre) ≤ high`. */
interface Slab {
  gradient: Vec3;
  low: number;
  high: number;
  /** Its thickness over the piece's extent along the gradient. */
  looseness: number;
}

/** Bounds the field's departure from its own linear fit, which says how far from that fit's plane a root can be. */
export function slabOf(geometry: TensorPatch, field: TensorPatch, fit: AffineFit, level: Level): Slab {
  const { component, value, slack = 0 } = level;
  const { coefficients, components } = field;
  const atCorner = (entry: number): Vec3 => [quantityAt(coefficients, entry, components, component) - value, 0, 0];
  const [, ...changes] = cornerMeans(tensorCorners(field).map(atCorner)).map(([change]) => change);
  const gradient = blend(fit.boxGradients, changes);
  const count = coefficients.length / components;
  const [lower, upper] = [new Float64Array(count), new Float64Array(count)];
  envelope(coefficients, components, component, lower, upper);
  const y = geometry.coefficients;
  let [low, high, least, most] = [Infinity, -Infinity, Infinity, -Infinity];
  for (let n = 0; n < count; n++) {
    let linear = 0;
    for (let axis = 0; axis < 3; axis++) linear += gradient[axis] * (y[3 * n + axis] - fit.centre[axis]);
    low = Math.min(low, linear - (upper[n] + slack - value));
    high = Math.max(high, linear - (lower[n] - slack - value));
    least = Math.min(least, linear);
    most = Math.max(most, linear);
  }
  const extent = most - least;
  if (!(extent > 0)) return { gradient: [0, 0, 0], low: -1, high: 1, looseness: Infinity };
  // In units of that extent, since float32 could not hold every field's own. The margin keeps a root off the ends.
  const scaled = gradient.map((x) => x / extent) as Vec3;
  const clamped = (x: number) => Math.max(-4, Math.min(4, x / extent));
  return { gradient: scaled, low: clamped(low) - 0.01, high: clamped(high) + 0.01, looseness: (high - low) / extent };
}

/** What a piece of a cell is like, and the means to halve it or to draw it. */
export interface BoxPlan {
  isStraight: boolean;
  isLinear: boolean;
  axis(): number;
  /** Adds nothing for a piece with no volume. */
  addTo(records: Records, patch: number): void;
}

export function stoutBox({ shape }: Polynomial, place: TensorPatch, values: TensorPatch, level: Level): BoxPlan {
  const fit = affineFit(shape, place);
  const slab = fit && slabOf(place, values, fit, level);
  return {
    isStraight: fit?.isNearlyStraight ?? false,
    isLinear: slab !== null && slab.looseness < MAX_LOOSENESS,
    axis: () => axisToHalve([place, values]),
    addTo(records, element) {
      const edges = fit && dualBasis(...fit.rows);
      if (!fit || !slab || !edges) return;
      const margin = 0.01 * Math.max(...fit.extents);
      const [low, high] = [fit.low.map((x) => x - margin), fit.high.map((x) => x + margin)];
      const cornerAt = (n: number) =>
        blend(edges, [(n === 1 || n === 2 ? high : low)[0], (n >= 2 ? high : low)[1], (low[2] + high[2]) / 2]);
      records.add(BOX, {
        ...{ centre: fit.centre, element, rows: fit.rows.flat(), at: fit.at, error: fit.error + margin, low, high },
        ...{ gradient: slab.gradient, slab: [slab.low, slab.high], isNearlyLinear: 0 },
        ...{ base: [0, 1, 2, 3].flatMap(cornerAt), lift: scale(edges[2], (high[2] - low[2]) / 2) },
      });
    },
  };
}

/** The axis along which a field turns too often for the shaders' search, if there is one. */
function wavyAxis(values: TensorPatch, range: number): number | null {
  const degree = values.sides[0] - 1;
  if (degree < 3) return null;
  const thirds = [0, 1, 2].map((axis) => degree * (degree - 1) * (degree - 2) * differenceAlong(values, axis, 3));
  return Math.max(...thirds) > MAX_WAVINESS * range ? bestAxis(values, (axis) => thirds[axis]) : null;
}

/**
 * Adds boxes that hold a cell's isosurface. Pieces whose value
 * bounds miss the isovalue are dropped; the rest are halved until geometry and field are both nearly linear, or
 * `halvings` times. False when even some more leave a piece in which roots can be missed.
 */
export function addIsoBoxes(
  records: Records,
  patch: number,
  [geometry, field]: [Polynomial, Polynomial],
  level: Level,
  { halvings, planBox }: { halvings: number; planBox: typeof stoutBox },
): boolean {
  const local = localGeometry(geometry);
  const { slack = 0 } = level;
  let isExact = true;
  function refine(place: TensorPatch, values: TensorPatch, left: number): void {
    const [min, max] = enclosure(values.coefficients, values.components, level.component);
    if (!(min - slack <= level.value && level.value <= max + slack && min < max)) return;
    const mayHalve = left > -EXTRA_HALVINGS;
    let axis = wavyAxis(values, max - min);
    if (axis === null || !mayHalve) {
      const box = planBox(local, place, values, level);
      const isSafe = axis === null && box.isStraight;
      if (!mayHalve || (isSafe && (box.isLinear || left <= 0))) {
        box.addTo(records, patch);
        isExact &&= isSafe;
        return;
      }
      axis = box.axis();
    }
    const [places, halves] = [halve(place, axis), halve(values, axis)];
    for (const n of [0, 1]) refine(places[n], halves[n], left - 1);
  }
  const degree = Math.max(geometry.degree, field.degree);
  refine(toTensor(local, degree), toTensor(field, degree), halvings);
  return isExact;
}
