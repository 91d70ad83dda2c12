import type { TensorPatch } from "./tensor-patch";

/** The coordinates along each axis of the cube. */
export type Grid = [number[], number[], number[]];

/** The Bernstein polynomials of a degree at a point, then their derivatives. */
function basisAt(degree: number, t: number): Float64Array {
  const side = degree + 1;
  const basis = new Float64Array(2 * side);
  basis[0] = 1;
  for (let n = 1; n <= degree; n++) {
    for (let i = 0; n === degree && i <= n; i++) basis[side + i] = n * ((i > 0 ? basis[i - 1] : 0) - basis[i]);
    for (let i = n; i >= 0; i--) basis[i] = (1 - t) * basis[i] + (i > 0 ? t * basis[i - 1] : 0);
  }
  return basis;
}

/** Sums the `side` runs of `source` with the weights from `first` on. Differences keep the digits on a large offset. */
function contract(source: Float64Array, side: number, basis: Float64Array, first: number, into: Float64Array): void {
  const { length } = into;
  for (let n = 0; n < length; n++) {
    let sum = 0;
    for (let i = 1; i < side; i++) sum += basis[first + i] * (source[i * length + n] - source[n]);
    into[n] = first === 0 ? source[n] + sum : sum;
  }
}

/**
 * The jet at each point of a grid, with the first axis running fastest. Derivatives are along the cube's axes. Each
 * axis is summed once for all the points that share it.
 */
export function jetsOnGrid({ sides, components, coefficients }: TensorPatch, grid: Grid): Float64Array {
  const [along, across, up] = grid.map((points, axis) => points.map((t) => basisAt(sides[axis] - 1, t)));
  const jets = new Float64Array(4 * components * along.length * across.length * up.length);
  const [plane, planeSlope] = [0, 1].map(() => new Float64Array(sides[0] * sides[1] * components));
  const [line, lineAcross, lineUp] = [0, 1, 2].map(() => new Float64Array(sides[0] * components));
  const result = new Float64Array(components);
  let at = 0;
  function write(source: Float64Array, basis: Float64Array, first: number): void {
    contract(source, sides[0], basis, first, result);
    for (let c = 0; c < components; c++) jets[at++] = result[c];
  }
  for (const c of up) {
    contract(coefficients, sides[2], c, 0, plane);
    contract(coefficients, sides[2], c, sides[2], planeSlope);
    for (const b of across) {
      contract(plane, sides[1], b, 0, line);
      contract(plane, sides[1], b, sides[1], lineAcross);
      contract(planeSlope, sides[1], b, 0, lineUp);
      for (const a of along) {
        write(line, a, 0);
        write(line, a, sides[0]);
        write(lineAcross, a, 0);
        write(lineUp, a, 0);
      }
    }
  }
  return jets;
}

/** A scalar patch with one coordinate held at `t`, from 0 to 1 over its box. It then has one coefficient that way. */
export function fixAxis(patch: TensorPatch, axis: number, t: number): TensorPatch {
  const side = patch.sides[axis];
  const stride = patch.sides.slice(0, axis).reduce((product, each) => product * each, 1);
  const [basis, coefficients] = [basisAt(side - 1, t), new Float64Array(patch.coefficients.length / side)];
  for (let n = 0; n < coefficients.length; n++) {
    const start = (n % stride) + side * (n - (n % stride));
    for (let i = 0; i < side; i++) coefficients[n] += basis[i] * patch.coefficients[start + i * stride];
  }
  return { ...patch, sides: patch.sides.with(axis, 1) as TensorPatch["sides"], coefficients };
}

/** The value and the slope of a polynomial in one variable. */
export function lineJet(coefficients: Float64Array, t: number): [number, number] {
  const basis = basisAt(coefficients.length - 1, t);
  let [value, slope] = [0, 0];
  coefficients.forEach((x, i) => {
    value += x * basis[i];
    slope += x * basis[coefficients.length + i];
  });
  return [value, slope];
}
