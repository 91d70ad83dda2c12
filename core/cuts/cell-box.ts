// The one box of a nearly straight cell in which the field is nearly linear, as it is in most cells of a resolved run.
import type { Polynomial } from "../element/bernstein";
import { SHAPES } from "../element/shapes";
import { dot, scale, type Vec3 } from "../vector";
import { blend } from "./affine-fit";
import { CellFit, fitLinear, fitTable } from "./cell-fit";
import { BOX, MAX_WAVINESS } from "./iso-boxes";
import type { Records } from "./records";

/** The thickest slab, as a share of the cell's extent along the gradient. */
const MAX_LOOSENESS = 0.25;
/** Of that extent: it keeps a root off the ends of the slab. */
const MARGIN = 0.004;

const fit = new CellFit();
const linear = [0.5, 0.5, 0.5, 0.5];

/** The range of `slopes` times some points, less the values that go with them. */
function rangeOf(slopes: Vec3, points: Float64Array, less: (point: number) => number): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let at = 0, n = 0; at < points.length; at += 3, n++) {
    const value = slopes[0] * points[at] + slopes[1] * points[at + 1] + slopes[2] * points[at + 2] - less(n);
    if (!(value >= low)) low = value;
    if (!(value <= high)) high = value;
  }
  return [low, high];
}

/** Where a component has the isovalue, `slopes` times the fit's coordinates is in this range. */
function slabOf(geometry: Polynomial, field: Polynomial, component: number, value: number, slopes: Vec3) {
  const { coefficients, components } = field;
  const excess = (n: number) => coefficients[n * components + component] - value;
  if (field.degree === geometry.degree) return rangeOf(slopes, fit.places, excess);
  const { places } = fitTable(geometry.shape, geometry.degree);
  const bend = rangeOf(slopes, fit.places, (n) => dot(slopes, places.subarray(3 * n)));
  const own = rangeOf(slopes, fitTable(field.shape, field.degree).places, excess);
  return [own[0] + bend[0], own[1] + bend[1]];
}

/** False, with nothing added, for a cell that must be halved. */
export function addCellBox(
  records: Records,
  element: number,
  [geometry, field]: [Polynomial, Polynomial],
  { component, value }: { component: number; value: number },
): boolean {
  if (field.shape !== geometry.shape || field.degree === 0 || !fit.fit(geometry)) return false;
  fitLinear(fitTable(field.shape, field.degree).weights, field.coefficients, field.components, component, linear);
  const slopes: Vec3 = [linear[1], linear[2], linear[3]];
  const [least, most] = rangeOf(slopes, fit.places, () => 0);
  const [low, high] = slabOf(geometry, field, component, value, slopes).map((end) => end / (most - least));
  // The second bound is that of a third derivative, from the range of the coefficients.
  const degree = Math.max(geometry.degree, field.degree);
  if (!(high - low < MAX_LOOSENESS && 4 * degree * (degree - 1) * (degree - 2) * (high - low) <= MAX_WAVINESS))
    return false;
  const unitSlopes = scale(slopes, 1 / (most - least));
  const prism = fit.prism(unitSlopes, low - MARGIN, high + MARGIN);
  if (!prism) return false;
  const { corners, lift } = prism;
  if (corners.length < 3) return true;
  const { centre: at } = SHAPES[geometry.shape];
  const error = fit.error + 0.01;
  const base: number[] = [];
  for (let n = 0; n < 4; n++) base.push(...fit.along(corners[Math.min(n, corners.length - 1)]));
  records.add(BOX, {
    centre: fit.centre,
    element,
    rows: [...fit.rows[0], ...fit.rows[1], ...fit.rows[2]],
    low: [-at[0] - error, -at[1] - error, -at[2] - error],
    high: [1 - at[0] + error, 1 - at[1] + error, 1 - at[2] + error],
    at,
    error,
    gradient: blend(fit.rows, unitSlopes),
    isNearlyLinear: 1,
    slab: [low - MARGIN, high + MARGIN],
    base,
    lift: fit.along(lift),
  });
  return true;
}
