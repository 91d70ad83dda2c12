import type { Box } from "../../vector";

/** One of the six sides of a box. */
export interface Side {
  axis: number;
  end: "min" | "max";
}

/** As a fraction of the domain's size along the axis. */
const TOLERANCE = 1e-4;

export const sizeAlong = ({ min, max }: Box, axis: number): number => max[axis] - min[axis];

/** The box of a whole mesh, and how smaller boxes sit in it. A 2D case has two `axes`, and its third is ignored. */
export class Domain {
  readonly sides: Side[];

  constructor(
    readonly box: Box,
    readonly axes: number[],
  ) {
    this.sides = axes.flatMap((axis): Side[] => [
      { axis, end: "min" },
      { axis, end: "max" },
    ]);
  }

  /** The fraction of the domain that a box covers along an axis. */
  share(box: Box, axis: number): number {
    return sizeAlong(box, axis) / sizeAlong(this.box, axis);
  }

  /** The distance from a box to a side, as a fraction of the domain. */
  gap(box: Box, { axis, end }: Side): number {
    return Math.abs(box[end][axis] - this.box[end][axis]) / sizeAlong(this.box, axis);
  }

  touches(box: Box, side: Side): boolean {
    return this.gap(box, side) <= TOLERANCE;
  }

  liesOn(box: Box, side: Side): boolean {
    return this.touches(box, side) && this.share(box, side.axis) <= TOLERANCE;
  }

  /** Whether a box reaches from one side to the opposite one. */
  spans(box: Box, axis: number): boolean {
    return this.share(box, axis) >= 1 - 2 * TOLERANCE;
  }
}
