import { dimensionOf } from "../element/shapes";
import { isPatchBlock, polyCellsOf } from "../mesh/elements";
import type { Block, Mesh } from "../mesh/model";
import { AXES, unitVector, type Box, type Vec3 } from "../vector";

/** As a fraction of the thickness. Text files often keep only six digits. */
const TOLERANCE = 1e-3;
/** The tangent of half the angle of the widest wedge, about 11 degrees. Axisymmetric cases use 5 or less. */
const MAX_WEDGE_SLOPE = 0.1;

/** Stops at the first corner that fails, which in a mesh that is no slab comes early. */
function everyCorner(block: Block, holds: (node: number) => boolean): boolean {
  if (!isPatchBlock(block)) return polyCellsOf(block).faces.items.every(holds);
  const { connectivity, layout } = block;
  for (let at = 0; at < connectivity.length; at += layout.size) {
    for (const slot of layout.corners) if (!holds(connectivity[at + slot])) return false;
  }
  return true;
}

/**
 * The axis along which a volume is one cell thick, if there is just one. All corners then lie on two parallel planes,
 * or on the two sides of a thin wedge about a coordinate axis.
 */
export function slabNormalOf({ nodes, blocks }: Mesh, { min, max }: Box): Vec3 | null {
  const cells = blocks.filter(({ shape }) => dimensionOf(shape) === 3);
  if (cells.reduce((sum, { count }) => sum + count, 0) < 2) return null;

  const isThin = (axis: number): boolean => {
    const [middle, half] = [(min[axis] + max[axis]) / 2, (max[axis] - min[axis]) / 2];
    const liesOnSides = (halfAt: (node: number) => number) => {
      const isOnSide = (node: number) =>
        Math.abs(Math.abs(nodes[3 * node + axis] - middle) - halfAt(node)) <= 2 * half * TOLERANCE;
      return cells.every((block) => everyCorner(block, isOnSide));
    };
    const isWedge = (radial: number) => {
      const slope = half / Math.max(-min[radial], max[radial]);
      return slope <= MAX_WEDGE_SLOPE && liesOnSides((node) => slope * Math.abs(nodes[3 * node + radial]));
    };
    return liesOnSides(() => half) || AXES.some((radial) => radial !== axis && isWedge(radial));
  };
  const thin = AXES.filter(isThin);
  return thin.length === 1 ? unitVector(thin[0]) : null;
}
