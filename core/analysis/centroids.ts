import { basisJets, combine } from "../element/bernstein";
import { gaussRule } from "../element/gauss";
import { isAffine } from "../element/geometry";
import { SHAPES } from "../element/shapes";
import { jetsOnGrid, type Grid } from "../element/tensor-grid";
import { toTensor } from "../element/tensor-patch";
import { geometryOf, isPatchBlock, polyCellsOf } from "../mesh/elements";
import { density } from "../mesh/measure";
import type { Block, Mesh } from "../mesh/model";
import { polyMoments } from "../poly/moments";
import { add, pointAt, subtract, type Vec3 } from "../vector";

function centroidFinder(mesh: Mesh, block: Block): (element: number) => Vec3 {
  if (!isPatchBlock(block)) return (element) => polyMoments(polyCellsOf(block), mesh.nodes, element).centroid;
  const { dimension, centre } = SHAPES[block.shape];
  const geometry = geometryOf(mesh, block);
  const atCentre = basisJets(block.shape, geometry.degree, centre);
  const rules = [0, 1, 2].map((axis) => (axis < dimension ? gaussRule(2 * geometry.degree + 1) : [[0, 1]]));
  const grid = rules.map((rule) => rule.map(([t]) => t)) as Grid;
  const weights = rules[2].flatMap(([, c]) => rules[1].flatMap(([, b]) => rules[0].map(([, a]) => a * b * c)));
  return (element) => {
    const polynomial = geometry.read(element);
    const middle = pointAt(combine(polynomial, atCentre), 0);
    if (isAffine(polynomial)) return middle;
    const jets = jetsOnGrid(toTensor(polynomial), grid);
    let [measure, moment]: [number, Vec3] = [0, [0, 0, 0]];
    weights.forEach((weight, n) => {
      const jet = jets.subarray(12 * n, 12 * n + 12);
      const share = weight * density(dimension, jet);
      [measure, moment] = [measure + share, add(moment, subtract(jet, middle), share)];
    });
    return measure > 0 ? add(middle, moment, 1 / measure) : middle;
  };
}

/** Steps on one mesh have the very same nodes and blocks. */
const known = new WeakMap<Float64Array, WeakMap<Block, Float64Array>>();

/** Returns the function that gives the centre of mass of an element, which is where a finite volume's value is. */
export function centroidsOf(mesh: Mesh, block: Block): (element: number) => Vec3 {
  const ofBlocks = known.get(mesh.nodes) ?? new WeakMap<Block, Float64Array>();
  const centroids = ofBlocks.get(block) ?? new Float64Array(3 * block.count).fill(NaN);
  known.set(mesh.nodes, ofBlocks.set(block, centroids));
  const find = centroidFinder(mesh, block);
  return (element) => {
    if (Number.isNaN(centroids[3 * element])) centroids.set(find(element), 3 * element);
    return pointAt(centroids, element);
  };
}
