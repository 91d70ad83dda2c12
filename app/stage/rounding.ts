import { boxCentre, type Box, type Vec3 } from "../../core/vector";

/** A value that the page proposes, without the digits under a thousandth of the `extent` that it lies in. */
export function roundWithin(value: number, extent: number): number {
  if (!(extent > 0)) return value;
  const unit = 10 ** Math.floor(Math.log10(extent) - 3);
  return Number((Math.round(value / unit) * unit).toPrecision(15));
}

/** On a flat side it stays exact, and so in the mesh. */
export const roundCentre = (box: Box): Vec3 =>
  boxCentre(box).map((middle, axis) => roundWithin(middle, box.max[axis] - box.min[axis])) as Vec3;
