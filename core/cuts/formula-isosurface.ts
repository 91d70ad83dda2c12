// An expression has no control values to bound it. So in each cell a polynomial is fitted to it, and the fit's error is
// measured between its nodes. That only says where to search: each pixel finds its root on the expression itself.
import type { GeometryChunk } from "../dataset/chunk";
import type { ChunkSummary } from "../dataset/manifest";
import { newPolynomial, type Polynomial } from "../element/bernstein";
import { lagrangeLayout } from "../element/layout";
import { enclosure, quantityAt } from "../element/quantity";
import { jetsOnGrid } from "../element/tensor-grid";
import { toTensor } from "../element/tensor-patch";
import { jetEvaluator, type BoundFormula, type Jets } from "../formula/evaluate";
import { memo } from "../memo";
import { countingUp } from "../mesh/spatial-order";
import { patchReader, wholeChunk, type SubPatches } from "../patches/patch-set";
import { polyTetrahedra } from "../patches/poly-patches";
import type { Vec3 } from "../vector";
import { inSlices, type Work } from "../work";
import { BoxSearch } from "./box-search";
import type { Cut } from "./cut-chunk";
import type { Level } from "./iso-boxes";

const MAX_DEGREE = 12;
/** Of the expression's range in a cell: the error of a fit that is good enough, and of one that bounds nothing. */
const [CLOSE, USELESS] = [0.02, 0.25];
/** The error anywhere is taken to be at most this many times that which was measured. */
const SAFETY = 2;

/** Chebyshev's points, a little off the ends, where a collapsed cell has no gradient; and the points between them. */
const gridsOf = memo((degree: number) => {
  const at = (n: number) => 0.5 - 0.4999 * Math.cos((Math.PI * n) / degree);
  const nodes = Array.from({ length: degree + 1 }, (_, n) => at(n));
  const points = nodes.flatMap((c) => nodes.flatMap((b) => nodes.map((a): Vec3 => [a, b, c])));
  return {
    nodes,
    checks: nodes.slice(1).map((_, n) => at(n + 0.5)),
    layout: lagrangeLayout("hexahedron", degree, points),
  };
});

/** Returns the function that, for a patch, gives the one that samples the level's quantity on a grid of its cube. */
function samplerOf({ nodes, host, rest, inputs }: BoundFormula, { component }: Level) {
  const [valuesAt, geometryOf] = [jetEvaluator(nodes), patchReader(host, rest)];
  const readers = [...inputs].map(([slot, field]) => ({ slot, read: patchReader(host, field) }));
  return (patch: number) => {
    const nets = [geometryOf(patch), ...readers.map(({ read }) => read(patch))].map((each) => toTensor(each));
    return (along: number[]): Float64Array => {
      const [places, ...fields] = nets.map((net) => jetsOnGrid(net, [along, along, along]));
      const [count, jets] = [along.length ** 3, { place: places, inputs: [] } as Jets];
      const jetAt = (table: Float64Array, n: number) =>
        table.subarray((n * table.length) / count, ((n + 1) * table.length) / count);
      return new Float64Array(count).map((_, n) => {
        jets.place = jetAt(places, n);
        readers.forEach(({ slot }, k) => (jets.inputs[slot] = jetAt(fields[k], n)));
        return quantityAt(valuesAt(host.shape, jets), 0, nodes.length, component);
      });
    };
  };
}

/** A polynomial on the cube, if one fits, and how far off it may be. Null when the cell does not have the value. */
function fitOf(
  sample: (along: number[]) => Float64Array,
  degree: number,
  value: number,
): { fit: Polynomial | null; slack: number } | null {
  const { nodes, checks, layout } = gridsOf(degree);
  const [known, between, fit] = [sample(nodes), sample(checks), newPolynomial("hexahedron", degree, 1)];
  const all = [...known, ...between];
  const finite = all.filter(Number.isFinite);
  const [min, max] = [Math.min(...finite), Math.max(...finite)];
  if (finite.length < all.length) return min <= value && value <= max ? { fit: null, slack: 0 } : null;
  layout.convert(known, 1, fit.coefficients);
  const fitted = jetsOnGrid(toTensor(fit), [checks, checks, checks]);
  const error = between.reduce((most, each, n) => Math.max(most, Math.abs(each - fitted[4 * n])), 0);
  const [low, high] = enclosure(fit.coefficients, 1, 0);
  // What is constant but for rounding has no isosurface.
  if (value < low - SAFETY * error || value > high + SAFETY * error || max - min <= 1e-11 * Math.abs(max)) return null;
  if (error > CLOSE * (max - min) && degree < MAX_DEGREE)
    return fitOf(sample, Math.min(MAX_DEGREE, Math.ceil(1.5 * degree)), value);
  return { fit: error > USELESS * (max - min) ? null : fit, slack: SAFETY * error };
}

/** `bind` carries the expression to patches of this chunk. */
export function* formulaIsosurfaceOf(
  summary: ChunkSummary,
  chunk: GeometryChunk,
  bind: (patches: SubPatches) => BoundFormula | null,
  level: Level,
): Work<Cut[]> {
  const { poly, points, elements } = chunk;
  const cells = poly ? yield* polyTetrahedra(poly, points, countingUp(elements.length)) : wholeChunk(summary, chunk);
  const formula = bind(cells);
  if (!formula) return [];
  const degree = Math.min(
    MAX_DEGREE,
    Math.max(2, formula.rest.degree, ...[...formula.inputs.values()].map((input) => input.degree)),
  );
  const [samplerAt, geometryOf] = [samplerOf(formula, level), patchReader(cells.set)];
  const met: { patch: number; fit: Polynomial | null; slack: number }[] = [];
  yield* inSlices(cells.set.count, 1, (patch) => {
    const found = fitOf(samplerAt(patch), degree, level.value);
    if (found) met.push({ patch, ...found });
  });
  const search = new BoxSearch(met.length);
  yield* inSlices(met.length, 1, (n) => {
    const { patch, fit, slack } = met[n];
    search.add(patch, geometryOf(patch), fit, { component: 0, value: level.value, slack });
  });
  return search.cutsOf(cells);
}
