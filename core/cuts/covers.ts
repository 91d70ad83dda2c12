import type { Polynomial } from "../element/bernstein";
import { sideSlots } from "../element/lattice";
import { SHAPES } from "../element/shapes";
import { halve, patchCentre, toTensor, type TensorPatch } from "../element/tensor-patch";
import { Struct } from "../struct";
import { add, dot, type Vec3 } from "../vector";
import { affineFit, axisToHalve, localGeometry } from "./affine-fit";
import { affineInverse } from "./affine-inverse";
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
});
const { centre, element, along, flags: flagsAt, across, at: atCentre, atAlong, atAcross } = COVER.offsets;
const YIELDS = 64;
const MAX_HALVINGS = 9;

/** Rectangles that cover where a plane passes through cells. */
export class Covers {
  readonly records: Records;
  private readonly hull = new PlaneHull();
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

  /** A section that lies in a wall does not cross it, so that wall is no outline. */
  private wallsInPlane({ shape, degree }: Polynomial, snap: number): number {
    const liesInPlane = (loop: number[]) =>
      sideSlots(shape, degree, loop).every((slot) => Math.abs(this.hull.heightOf(slot)) <= snap);
    return SHAPES[shape].faces.reduce((bits, loop, wall) => (liesInPlane(loop) ? bits | (1 << wall) : bits), 0);
  }

  private rectangle(patch: number, snap: number, flags: number): void {
    const rectangle = this.hull.rectangle(snap);
    if (!rectangle) return;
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
  }
}

export interface CellPlane {
  /** Of unit length. */
  normal: Vec3;
  height: number;
  /** The rounding in `height`. */
  noise: number;
}
