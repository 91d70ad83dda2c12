import type { Polynomial } from "../element/bernstein";
import { sideSlots } from "../element/lattice";
import { SHAPES } from "../element/shapes";
import { halve, patchCentre, toTensor, type TensorPatch } from "../element/tensor-patch";
import { Struct } from "../struct";
import { add, cross, dot, normalise, pointAt, subtract, type Vec3 } from "../vector";
import { affineFit, axisToHalve, localGeometry } from "./affine-fit";
import { affineInverse } from "./affine-inverse";
import { CellFit } from "./cell-fit";
import { PlaneHull } from "./plane-hull";
import { Records } from "./records";
import { snapFor } from "./straddle";
import { thinAxisToHalve, thinFit } from "./thin-fit";

/** A rectangle on a plane. There can be millions, so its vectors are not padded. */
export const COVER = new Struct("Cover", {
  /** An offset in the cell. */
  centre: "vec3f",
  element: "f32",
  /** The two half axes. */
  along: "vec3f",
  /** A bit for each wall to outline, and then whether it yields to the cover of the cell across a face. */
  flags: "f32",
  across: ["f32", 3],
  /** The reference point at the centre, and its change along each half axis. */
  at: ["f32", 3],
  atAlong: ["f32", 3],
  atAcross: ["f32", 3],
  /** Unless 0: the corners of the part of it that is drawn, anticlockwise, as pairs of signed 16-bit fractions. */
  corners: ["u32", 4],
});
const { centre, element, along, flags: flagsAt, across, at: atCentre, atAlong, atAcross } = COVER.offsets;
const YIELDS = 64;
/** In radians. A cover is grown by moving its sides, which would take a sharper corner far out. */
const SHARPEST = 0.1;
const MAX_HALVINGS = 9;

/** Rectangles that cover where a plane passes through cells. */
export class Covers {
  readonly records: Records;
  private readonly hull = new PlaneHull();
  private readonly whole = new CellFit();
  /** The reference point of an offset y is `inverse[9..11] + inverse[0..8] · y`, by rows. */
  private readonly inverse = new Float64Array(12);

  constructor(cellCount: number) {
    this.records = new Records(cellCount * COVER.words);
  }

  /**
   * The plane is `normal · y + height = 0` in offsets from the cell's first control point. A bent cell is halved until
   * each piece that the plane may meet is nearly straight; the rest are dropped.
   */
  add(
    patch: number,
    geometry: Polynomial,
    kind: "affine" | "stout" | "thin",
    trueWalls: number,
    plane: CellPlane,
  ): void {
    const { hull, inverse } = this;
    hull.place(geometry.coefficients, true, plane.normal, plane.height);
    const snap = snapFor(hull.min, hull.max, plane.noise);
    const isOnFace = hull.min >= -snap || hull.max <= snap;
    // Where the plane lies on a face, the cell on the side that is kept shows, and the other only if there is none.
    const flags =
      (isOnFace ? trueWalls & ~this.wallsInPlane(geometry, snap) : trueWalls) | (hull.min >= -snap ? YIELDS : 0);
    if (kind === "affine") {
      if (affineInverse(geometry, inverse)) this.rectangle(patch, snap, flags);
      return;
    }
    if (kind === "stout" && this.addWhole(patch, geometry, plane, snap, flags)) return;
    const local = localGeometry(geometry);
    const refine = (piece: TensorPatch, halvings: number): void => {
      hull.place(piece.coefficients, false, plane.normal, plane.height);
      if (hull.min > snap || hull.max < -snap) return;
      const fit = kind === "thin" ? thinFit(local, piece) : affineFit(geometry.shape, piece);
      if (halvings < MAX_HALVINGS && !fit?.isNearlyStraight) {
        const axis = kind === "thin" ? thinAxisToHalve(piece) : axisToHalve([piece]);
        for (const half of halve(piece, axis)) refine(half, halvings + 1);
        return;
      }
      const atOrigin =
        fit &&
        add(
          fit.at,
          fit.rows.map((row) => dot(row, fit.centre)),
          -1,
        );
      inverse.fill(0).set(fit?.rows.flat() ?? []);
      inverse.set(atOrigin ?? patchCentre(geometry.shape, piece), 9);
      this.rectangle(patch, snap, flags);
    };
    refine(toTensor(local), 0);
  }

  /** One close cover for a cell that is nearly straight. False, with nothing added, for any other. */
  private addWhole(patch: number, geometry: Polynomial, { normal, height }: CellPlane, snap: number, flags: number) {
    const { whole, hull, inverse } = this;
    if (!whole.fit(geometry)) return false;
    const level = -height - dot(normal, whole.centre);
    const prism = whole.prism(whole.edges.map((edge) => dot(normal, edge)) as Vec3, level - snap, level + snap);
    if (!prism || prism.corners.length < 3) return prism !== null;
    const corners = prism.corners.map((corner) => add(whole.centre, whole.along(corner)));
    whole.rows.forEach((row, axis) => {
      inverse.set(row, 3 * axis);
      inverse[9 + axis] = SHAPES[geometry.shape].centre[axis] - dot(row, whole.centre);
    });
    const rectangle = hull.rectangleAround(corners);
    if (rectangle) this.cutDown(this.write(rectangle, patch, flags), rectangle, corners);
    return true;
  }

  /** Sets the corners of a cover to those of a polygon in its rectangle, unless one is too sharp. */
  private cutDown(at: number, rectangle: Float64Array, polygon: Vec3[]): void {
    const [middle, ...halves] = [0, 1, 2].map((n) => pointAt(rectangle, n));
    const sides = polygon.map((corner, n) => normalise(subtract(polygon[(n + 1) % polygon.length], corner)));
    if (sides.some((side, n) => dot(side, sides[(n + 1) % sides.length]) < -Math.cos(SHARPEST))) return;
    const isClockwise = dot(cross(sides[0], sides[1]), cross(halves[0], halves[1])) < 0;
    const ring = isClockwise ? polygon.toReversed() : polygon;
    const fractions = new Int16Array(this.records.floats.buffer, 4 * (at + COVER.offsets.corners), 8);
    for (let n = 0; n < 8; n++) {
      const [offset, half] = [subtract(ring[Math.min(n >> 1, ring.length - 1)], middle), halves[n & 1]];
      fractions[n] = Math.round((32767 * dot(offset, half)) / dot(half, half));
    }
  }

  /** A section that lies in a wall does not cross it, so that wall is no outline. */
  private wallsInPlane({ shape, degree }: Polynomial, snap: number): number {
    const liesInPlane = (loop: number[]) =>
      sideSlots(shape, degree, loop).every((slot) => Math.abs(this.hull.heightOf(slot)) <= snap);
    return SHAPES[shape].faces.reduce((bits, loop, wall) => (liesInPlane(loop) ? bits | (1 << wall) : bits), 0);
  }

  private rectangle(patch: number, snap: number, flags: number): void {
    const rectangle = this.hull.rectangle(snap);
    if (rectangle) this.write(rectangle, patch, flags);
  }

  /** Says where the record starts. */
  private write(rectangle: Float64Array, patch: number, flags: number): number {
    const { inverse } = this;
    const at = this.records.reserve(COVER.words);
    const { floats } = this.records;
    for (let axis = 0; axis < 3; axis++) {
      const [x, y, z] = [inverse[3 * axis], inverse[3 * axis + 1], inverse[3 * axis + 2]];
      floats[at + centre + axis] = rectangle[axis];
      floats[at + along + axis] = rectangle[3 + axis];
      floats[at + across + axis] = rectangle[6 + axis];
      floats[at + atCentre + axis] = inverse[9 + axis] + x * rectangle[0] + y * rectangle[1] + z * rectangle[2];
      floats[at + atAlong + axis] = x * rectangle[3] + y * rectangle[4] + z * rectangle[5];
      floats[at + atAcross + axis] = x * rectangle[6] + y * rectangle[7] + z * rectangle[8];
    }
    floats[at + element] = patch;
    floats[at + flagsAt] = flags;
    return at;
  }
}

export interface CellPlane {
  /** Of unit length. */
  normal: Vec3;
  height: number;
  /** The rounding in `height`. */
  noise: number;
}
