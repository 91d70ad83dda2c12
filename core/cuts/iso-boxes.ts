import type { Polynomial } from "../element/bernstein";
import { enclosure, envelope, quantityAt, type Component } from "../element/quantity";
import { halve, tensorCorners, toTensor, type TensorPatch } from "../element/tensor-patch";
import type { Vec3 } from "../vector";
import {
  affineFit,
  axisToHalve,
  blend,
  cornerMeans,
  isNearlyStraight,
  localGeometry,
  type AffineFit,
} from "./affine-fit";
import type { Records } from "./records";

export const BOX_FLOATS = 28;

export interface Level {
  component: Component;
  value: number;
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
function slabOf(geometry: TensorPatch, field: TensorPatch, fit: AffineFit, { component, value }: Level): Slab {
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
    low = Math.min(low, linear - (upper[n] - value));
    high = Math.max(high, linear - (lower[n] - value));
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

/**
 * Adds boxes that hold a cell's isosurface, in the layout that shaders/isosurface.vertex.wgsl reads. Pieces whose value
 * bounds miss the isovalue are dropped; the rest are halved until geometry and field are both nearly linear.
 */
export function addIsoBoxes(
  records: Records,
  patch: number,
  [geometry, field]: [Polynomial, Polynomial],
  level: Level,
  maxHalvings: number,
): void {
  function refine(place: TensorPatch, values: TensorPatch, halvings: number): void {
    const [min, max] = enclosure(values.coefficients, values.components, level.component);
    if (!(min <= level.value && level.value <= max && min < max)) return;
    const fit = affineFit(geometry.shape, place);
    const slab = fit && slabOf(place, values, fit, level);
    if (halvings < maxHalvings && !(isNearlyStraight(fit) && slab && slab.looseness < 0.3)) {
      const axis = axisToHalve([place, values]);
      const [places, halves] = [halve(place, axis), halve(values, axis)];
      for (const n of [0, 1]) refine(places[n], halves[n], halvings + 1);
    } else if (fit && slab) {
      const margin = 0.01 * Math.max(...fit.extents);
      records.push(...fit.centre, patch);
      for (const axis of [0, 1, 2]) records.push(...fit.rows[axis], fit.low[axis] - margin);
      records.push(...fit.high.map((x) => x + margin), fit.error + margin);
      records.push(...fit.at, slab.low, ...slab.gradient, slab.high);
    }
  }
  const degree = Math.max(geometry.degree, field.degree);
  refine(toTensor(localGeometry(geometry), degree), toTensor(field, degree), 0);
}
