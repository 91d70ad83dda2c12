import type { Polynomial } from "../element/bernstein";
import { SHAPES } from "../element/shapes";
import { halve, patchCentre, toTensor, type TensorPatch } from "../element/tensor-patch";
import { add, cross, dot, tangentsOf, type Vec3 } from "../vector";
import { affineFit, axisToHalve, isNearlyStraight, localGeometry } from "./affine-fit";
import { Records } from "./records";
import { snapFor } from "./straddle";

export const COVER_FLOATS = 16;
const MAX_HALVINGS = 9;

/** A plane in a cell's own offsets: normal · y + height = 0, with `height` that of its first control point. */
export interface CellPlane {
  normal: Vec3;
  height: number;
  noise: number;
}

/** Rectangles that cover where a plane passes through cells, in the layout that shaders/section.vertex.wgsl reads. */
export class Covers {
  readonly records = new Records();
  /** Control points as x, y and height in the plane's frame, and then the crossings between them as x and y. */
  private framed = new Float64Array(0);
  private crossings = new Float64Array(0);
  private normal: Vec3 = [0, 0, 0];
  private tangents: [Vec3, Vec3] = [this.normal, this.normal];

  /** A bent cell is halved until each piece that the plane may meet is nearly straight; the rest are dropped. */
  add(patch: number, geometry: Polynomial, affine: boolean, plane: CellPlane): void {
    const { shape } = geometry;
    if (plane.normal !== this.normal) [this.normal, this.tangents] = [plane.normal, tangentsOf(plane.normal)];
    const [min, max] = this.frame(geometry.coefficients, geometry.coefficients, plane);
    const snap = snapFor(min, max, plane.noise);
    // Where the plane lies on a face, the cell on the side that is kept shows, and the other only if there is none.
    const yields = Number(min >= -snap);
    const whole = () =>
      this.rectangle(patch, geometry.coefficients.length / 3, plane, snap, SHAPES[shape].centre, yields);
    if (affine) return whole();

    const refine = (piece: TensorPatch, halvings: number): void => {
      const [low, high] = this.frame(piece.coefficients, [0, 0, 0], plane);
      if (low > snap || high < -snap) return;
      if (halvings < MAX_HALVINGS && !isNearlyStraight(affineFit(shape, piece))) {
        for (const half of halve(piece, axisToHalve([piece]))) refine(half, halvings + 1);
      } else this.rectangle(patch, piece.coefficients.length / 3, plane, snap, patchCentre(shape, piece), yields);
    };
    refine(toTensor(localGeometry(geometry)), 0);
  }

  private frame(points: Float64Array, origin: ArrayLike<number>, { normal, height }: CellPlane): [number, number] {
    if (this.framed.length < points.length) this.framed = new Float64Array(points.length);
    const { framed } = this;
    const [x, y] = this.tangents;
    let min = Infinity;
    let max = -Infinity;
    for (let at = 0; at < points.length; at += 3) {
      const a = points[at] - origin[0];
      const b = points[at + 1] - origin[1];
      const c = points[at + 2] - origin[2];
      framed[at] = x[0] * a + x[1] * b + x[2] * c;
      framed[at + 1] = y[0] * a + y[1] * b + y[2] * c;
      framed[at + 2] = normal[0] * a + normal[1] * b + normal[2] * c + height;
      min = Math.min(min, framed[at + 2]);
      max = Math.max(max, framed[at + 2]);
    }
    return [min, max];
  }

  /** The plane meets the control points' convex hull in the hull of where it crosses the lines between them. */
  private findCrossings(count: number, snap: number): number {
    if (this.crossings.length < count * count) this.crossings = new Float64Array(count * count + 8);
    const { framed, crossings } = this;
    let used = 0;
    for (let a = 0; a < 3 * count; a += 3) {
      const below = framed[a + 2];
      if (Math.abs(below) <= snap) {
        crossings[used++] = framed[a];
        crossings[used++] = framed[a + 1];
      }
      for (let b = 0; below < -snap && b < 3 * count; b += 3) {
        if (framed[b + 2] <= snap) continue;
        const t = below / (below - framed[b + 2]);
        crossings[used++] = framed[a] + t * (framed[b] - framed[a]);
        crossings[used++] = framed[a + 1] + t * (framed[b + 1] - framed[a + 1]);
      }
    }
    return used;
  }

  private farthestFrom(from: number, used: number): number {
    const { crossings: c } = this;
    let [best, highest] = [from, 0];
    for (let at = 0; at < used; at += 2) {
      const squared = (c[at] - c[from]) ** 2 + (c[at + 1] - c[from + 1]) ** 2;
      if (squared > highest) [best, highest] = [at, squared];
    }
    return best;
  }

  private rectangle(patch: number, count: number, plane: CellPlane, snap: number, start: Vec3, yields: number): void {
    const used = this.findCrossings(count, snap);
    if (used < 6) return;
    // Along the hull's long direction, so that a sliver gets a thin cover.
    const { crossings: c } = this;
    const first = this.farthestFrom(0, used);
    const last = this.farthestFrom(first, used);
    const size = Math.sqrt((c[last] - c[first]) ** 2 + (c[last + 1] - c[first + 1]) ** 2);
    if (!(size > 0)) return;
    const [cos, sin] = [(c[last] - c[first]) / size, (c[last + 1] - c[first + 1]) / size];
    let [minAlong, maxAlong, minAcross, maxAcross] = [Infinity, -Infinity, Infinity, -Infinity];
    for (let at = 0; at < used; at += 2) {
      const along = cos * c[at] + sin * c[at + 1];
      const across = cos * c[at + 1] - sin * c[at];
      minAlong = Math.min(minAlong, along);
      maxAlong = Math.max(maxAlong, along);
      minAcross = Math.min(minAcross, across);
      maxAcross = Math.max(maxAcross, across);
    }
    const { normal } = plane;
    const axis = add(add([0, 0, 0], this.tangents[0], cos), this.tangents[1], sin);
    const foot = add([0, 0, 0], normal, -plane.height);
    const centre = add(add(foot, axis, (minAlong + maxAlong) / 2), cross(normal, axis), (minAcross + maxAcross) / 2);
    const margin = 1e-4 * size;
    this.records.push(
      centre[0],
      centre[1],
      centre[2],
      patch,
      axis[0],
      axis[1],
      axis[2],
      (maxAlong - minAlong) / 2 + margin,
    );
    this.records.push(
      normal[0],
      normal[1],
      normal[2],
      (maxAcross - minAcross) / 2 + margin,
      start[0],
      start[1],
      start[2],
      yields,
    );
  }
}

/** A plane of the mesh, with a unit normal, as one cell sees it. */
export const planeFrom = (normal: Vec3, offset: number, noise: number, geometry: Polynomial): CellPlane => ({
  normal,
  height: dot(normal, geometry.coefficients) + offset,
  noise,
});
