import type { Vec3 } from "../vector";
import { quantityAt, type Component } from "./quantity";
import type { TensorPatch } from "./tensor-patch";

const MAX_STEPS = 200;
/** A magnitude is a cone at its zero, so there the value has no more digits than the place. */
const SHORTEST_STEP = 1e-13;

/** Writes the Bernstein polynomials at t, of the degree that fills `basis`. */
function writeBasis(basis: Float64Array, t: number): void {
  basis[0] = 1;
  for (let degree = 1; degree < basis.length; degree++) {
    basis[degree] = t * basis[degree - 1];
    for (let i = degree - 1; i > 0; i--) basis[i] = (1 - t) * basis[i] + t * basis[i - 1];
    basis[0] *= 1 - t;
  }
}

/** The values on the grid of some places along each axis, in the order of coefficients. */
function valuesOnGrid({ sides, coefficients }: TensorPatch, places: number[][]): Float64Array {
  let [source, width] = [coefficients, coefficients.length];
  for (let axis = 2; axis >= 0; axis--) {
    const [side, count] = [sides[axis], places[axis].length];
    const blocks = source.length / width;
    width /= side;
    const [basis, target] = [new Float64Array(side), new Float64Array(blocks * count * width)];
    for (let place = 0; place < count; place++) {
      writeBasis(basis, places[axis][place]);
      for (let block = 0; block < blocks; block++) {
        for (let n = 0; n < width; n++) {
          let sum = 0;
          for (let l = 0, at = block * side * width + n; l < side; l++, at += width) sum += basis[l] * source[at];
          target[(block * count + place) * width + n] = sum;
        }
      }
    }
    source = target;
  }
  return source;
}

/**
 * Climbs from a point of the cube to a local maximum of `sign` × the quantity, on a whole element's patch. A pattern
 * search, since it needs no care at a wall or at a magnitude's zero.
 */
export function localPeak(
  patch: TensorPatch,
  component: Component,
  sign: 1 | -1,
  start: Vec3,
): { at: Vec3; value: number } {
  const { sides, components } = patch;
  let peak = { at: start, value: -sign * Infinity };
  for (let n = 0, step = 0.25 / sides[0]; n < MAX_STEPS && step > SHORTEST_STEP; n++) {
    const before = peak;
    const places = peak.at.map((t, axis) =>
      sides[axis] > 1 ? [t, Math.max(0, t - step), Math.min(1, t + step)] : [t],
    );
    const values = valuesOnGrid(patch, places);
    const [us, vs, ws] = places;
    for (let entry = 0; entry < values.length / components; entry++) {
      const value = quantityAt(values, entry, components, component);
      if (!(sign * value > sign * peak.value)) continue;
      const row = Math.floor(entry / us.length);
      peak = { at: [us[entry % us.length], vs[row % vs.length], ws[Math.floor(row / vs.length)]], value };
    }
    if (peak === before) step /= 3;
  }
  return peak;
}
