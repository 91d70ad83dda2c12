// Most curved cells of a real mesh are nearly straight. One affine fit of the whole cell then bounds its section or its
// isosurface closely, with no halving.
import { inverse as inverted, Matrix } from "ml-matrix";
import type { Polynomial } from "../element/bernstein";
import { latticePoints } from "../element/lattice";
import { SHAPES, type PatchShape } from "../element/shapes";
import { memo } from "../memo";
import { dot, dualBasis, length, scale, tangentsOf, type Vec3 } from "../vector";
import { ConvexOutline } from "./convex-outline";

/** On the reference shape: how far the fit may be from the true reference point, and what covers float32's rounding. */
const [MAX_ERROR, MARGIN] = [0.1, 2e-3];

/** The place of each control point on the reference shape, from its centre, and its weights in a least-squares fit. */
export const fitTable = memo((shape: PatchShape, degree: number) => {
  const { centre } = SHAPES[shape];
  const places = latticePoints(shape, degree).map((point) => point.map((x, axis) => x - centre[axis]));
  const design = new Matrix(places.map((place) => [1, ...place]));
  const weights = design.mmul(inverted(design.transpose().mmul(design)));
  return { places: Float64Array.from(places.flat()), weights: Float64Array.from(weights.to1DArray()) };
});

/** Writes the value at the centre and the three slopes of the linear function that fits one component's coefficients. */
export function fitLinear(weights: Float64Array, values: Float64Array, stride: number, first: number, into: number[]) {
  let mean = 0;
  let alongU = 0;
  let alongV = 0;
  let alongW = 0;
  for (let n = 0, at = first; n < weights.length; n += 4, at += stride) {
    const x = values[at] - values[first];
    mean += weights[n] * x;
    alongU += weights[n + 1] * x;
    alongV += weights[n + 2] * x;
    alongW += weights[n + 3] * x;
  }
  into[0] = mean;
  into[1] = alongU;
  into[2] = alongV;
  into[3] = alongW;
}

/**
 * The fit's coordinates of an offset y in the cell are `rows · (y - centre)`, and are about the reference point less the
 * shape's centre. One object serves many cells.
 */
export class CellFit {
  shape: PatchShape = "tetrahedron";
  centre: Vec3 = [0.5, 0.5, 0.5];
  /** The offset in space along each coordinate. */
  readonly edges: Vec3[] = [0, 1, 2].map(() => [0.5, 0.5, 0.5]);
  rows: Vec3[] = this.edges;
  /** The coordinates of each control point, and the largest distance of one from its place on the reference shape. */
  places = new Float64Array(0);
  error = 0;
  /** For each wall of the shape: how far the control points are beyond it. */
  private readonly slacks = new Float64Array(6);
  private readonly linear = [0.5, 0.5, 0.5, 0.5];
  private readonly outline = new ConvexOutline();

  /** False for a cell that is not nearly straight. */
  fit({ shape, degree, coefficients: y }: Polynomial): boolean {
    const { places: truth, weights } = fitTable(shape, degree);
    const { centre, edges, linear } = this;
    for (let axis = 0; axis < 3; axis++) {
      fitLinear(weights, y, 3, axis, linear);
      centre[axis] = linear[0];
      for (let n = 0; n < 3; n++) edges[n][axis] = linear[n + 1];
    }
    const rows = dualBasis(edges[0], edges[1], edges[2]);
    if (!rows) return false;
    if (this.places.length !== y.length) this.places = new Float64Array(y.length);
    const { places } = this;
    let error = 0;
    for (let axis = 0; axis < 3; axis++) {
      const [a, b, c] = rows[axis];
      const shift = dot(rows[axis], centre);
      for (let at = 0; at < y.length; at += 3) {
        const place = a * (y[at] - y[0]) + b * (y[at + 1] - y[1]) + c * (y[at + 2] - y[2]) - shift;
        places[at + axis] = place;
        if (!(Math.abs(place - truth[at + axis]) <= error)) error = Math.abs(place - truth[at + axis]);
      }
    }
    if (!(error <= MAX_ERROR)) return false;
    SHAPES[shape].walls.forEach(([a, b, c], n) => {
      let least = Infinity;
      for (let at = 0; at < y.length; at += 3) {
        const inside = a * places[at] + b * places[at + 1] + c * places[at + 2];
        if (inside < least) least = inside;
      }
      this.slacks[n] = MARGIN - least;
    });
    this.shape = shape;
    this.rows = rows;
    this.error = error;
    return true;
  }

  /** The offset in space that goes with a change of the coordinates. */
  along([u, v, w]: Vec3): Vec3 {
    const [a, b, c] = this.edges;
    return [a[0] * u + b[0] * v + c[0] * w, a[1] * u + b[1] * v + c[1] * w, a[2] * u + b[2] * v + c[2] * w];
  }

  /**
   * A prism that holds the part of the cell where `slopes` times the coordinates is from `low` to `high`: three or four
   * corners halfway up, and the way from there to its top, in the fit's coordinates. With no corners when there is no
   * such part, and null when no quadrilateral fits it closely.
   */
  prism(slopes: Vec3, low: number, high: number): { corners: Vec3[]; lift: Vec3 } | null {
    const { outline, slacks } = this;
    const steepness = length(slopes);
    const normal = scale(slopes, 1 / steepness);
    const [x, y] = tangentsOf(normal);
    const [height, reach] = [(low + high) / 2 / steepness, (high - low) / 2 / steepness];
    outline.reset(2);
    SHAPES[this.shape].walls.forEach((wall, n) => {
      const rise = dot(wall, normal);
      outline.clip(dot(wall, x), dot(wall, y), slacks[n] + rise * height + Math.abs(rise) * reach);
    });
    if (!outline.simplify()) return null;
    const corners: Vec3[] = [];
    for (let n = 0; n < outline.count; n++) {
      const s = outline.xy[2 * n];
      const t = outline.xy[2 * n + 1];
      corners.push([
        normal[0] * height + x[0] * s + y[0] * t,
        normal[1] * height + x[1] * s + y[1] * t,
        normal[2] * height + x[2] * s + y[2] * t,
      ]);
    }
    return { corners, lift: scale(normal, reach) };
  }
}
