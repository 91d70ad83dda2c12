import { basisJets, combine } from "../element/bernstein";
import { gaussRule } from "../element/gauss";
import { isAffine } from "../element/geometry";
import { SHAPES, dimensionOf, type PatchShape, type Shape } from "../element/shapes";
import { collapse } from "../element/tensor-patch";
import { memo } from "../memo";
import { polyMoments } from "../poly/moments";
import { boxDiagonal, boxOf, cross, dot, length, pointAt, type Vec3 } from "../vector";
import type { Polynomial } from "../element/bernstein";
import { geometryOf, isPatchBlock, polyCellsOf } from "./elements";
import type { Block, Mesh } from "./model";

const quadrature = memo((shape: PatchShape, degree: number) => {
  const { dimension } = SHAPES[shape];
  // Exact for a volume up to degree 6; the square root in a length or an area needs points to spare.
  const rule = gaussRule(dimension === 3 ? Math.min(10, Math.ceil((3 * degree + 1) / 2)) : 2 * degree + 4);
  const along = (axis: number) => (axis < dimension ? rule : [[0, 1]]);
  return along(2).flatMap(([c, wc]) =>
    along(1).flatMap(([b, wb]) =>
      along(0).map(([a, wa]) => {
        // The collapse scales each axis by what it does to that axis's full length.
        const squeeze = collapse(shape, [1, b, c])[0] * collapse(shape, [a, 1, c])[1];
        return { weight: wa * wb * wc * squeeze, jets: basisJets(shape, degree, collapse(shape, [a, b, c])) };
      }),
    ),
  );
});

/** The length, area or volume for a unit of the coordinates that a jet is along. */
export function density(dimension: number, jet: Float64Array): number {
  const [du, dv, dw]: Vec3[] = [pointAt(jet, 1), pointAt(jet, 2), pointAt(jet, 3)];
  return dimension === 1 ? length(du) : dimension === 2 ? length(cross(du, dv)) : Math.abs(dot(cross(du, dv), dw));
}

/** Sums the unsigned measure of elements of one shape and degree. */
function measurer(shape: PatchShape, degree: number): (geometry: Polynomial) => number {
  const { dimension } = SHAPES[shape];
  const points = quadrature(shape, degree);
  const size = points.reduce((sum, { weight }) => sum + weight, 0);
  return (geometry) =>
    isAffine(geometry)
      ? size * density(dimension, combine(geometry, points[0].jets))
      : points.reduce((sum, { weight, jets }) => sum + weight * density(dimension, combine(geometry, jets)), 0);
}

function blockMeasure(mesh: Mesh, block: Block): number {
  let sum = 0;
  if (isPatchBlock(block)) {
    const [geometry, measure] = [geometryOf(mesh, block), measurer(block.shape, block.layout.degree)];
    for (let element = 0; element < block.count; element++) sum += measure(geometry.read(element));
    return sum;
  }
  for (let element = 0; element < block.count; element++)
    sum += polyMoments(polyCellsOf(block), mesh.nodes, element).measure;
  return sum;
}

export const topDimension = ({ blocks }: { blocks: { shape: Shape }[] }): number =>
  blocks.reduce((highest, block) => Math.max(highest, dimensionOf(block.shape)), 0);

/** The total unsigned length, area or volume of the cells of highest dimension. */
export function measureOf(mesh: Mesh): number {
  const top = topDimension(mesh);
  const cells = mesh.blocks.filter((block) => top > 0 && dimensionOf(block.shape) === top);
  return cells.reduce((sum, block) => sum + blockMeasure(mesh, block), 0);
}

const diagonals = new WeakMap<Float64Array, number>();

/** Of the box of its nodes. */
export function diagonalOf({ nodes }: Mesh): number {
  const diagonal = diagonals.get(nodes) ?? boxDiagonal(boxOf(nodes));
  diagonals.set(nodes, diagonal);
  return diagonal;
}
