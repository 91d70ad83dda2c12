import { memo } from "../memo";
import { add, dot, length, pointAt, type Vec3 } from "../vector";
import { basisJets, combine, type Polynomial } from "./bernstein";
import { SHAPES, type PatchShape } from "./shapes";

const centreJets = memo((shape: PatchShape, degree: number) => basisJets(shape, degree, SHAPES[shape].centre));

export interface OrthogonalDirections {
  /** In reference coordinates, one for each axis of the shape. Their determinant is 1. */
  directions: Vec3[];
  /** The shortest of their images over the longest: about the element's thickness over its length. */
  thinness: number;
}

/**
 * Reference directions whose images are at right angles at an element's centre, by Gram-Schmidt from the longest tangent
 * down. One of them crosses a thin element, even a sliver with no short edge, and two cross a needle.
 */
export function orthogonalDirections(geometry: Polynomial): OrthogonalDirections {
  const { shape, degree } = geometry;
  const jet = combine(geometry, centreJets(shape, degree));
  const axes = Array.from({ length: SHAPES[shape].dimension }, (_, axis) => ({
    direction: [0, 0, 0].with(axis, 1) as Vec3,
    tangent: pointAt(jet, axis + 1),
  }));
  for (const open = [...axes]; open.length > 1;) {
    const [longest] = open.sort((a, b) => length(b.tangent) - length(a.tangent)).splice(0, 1);
    for (const other of open) {
      const share = dot(other.tangent, longest.tangent) / (dot(longest.tangent, longest.tangent) || 1);
      other.direction = add(other.direction, longest.direction, -share);
      other.tangent = add(other.tangent, longest.tangent, -share);
    }
  }
  const lengths = axes.map(({ tangent }) => length(tangent));
  return { directions: axes.map(({ direction }) => direction), thinness: Math.min(...lengths) / Math.max(...lengths) };
}
