import { unitEquation } from "../cuts/straddle";
import { dimensionOf } from "../element/shapes";
import { jetEvaluator } from "../formula/evaluate";
import { inOrder, needsCell } from "../formula/tree";
import { fieldDegreeOn, fieldOn, isPatchBlock, nodesOf, polyCellsOf } from "../mesh/elements";
import { topDimension } from "../mesh/measure";
import type { Block, Mesh } from "../mesh/model";
import { polyMoments } from "../poly/moments";
import type { Equation } from "../view/values";
import { complete, type Task } from "../work";
import { isBoundary, sharedSides } from "./cell-sides";
import { chooseReferences, isChosen, type Chosen } from "./domain";
import { flatSideIntegrator } from "./flat-sides";
import { AnalysisError, type MeshExpression } from "./mesh-expression";
import { blockPieces } from "./pieces";
import { Quadrature } from "./quadrature";
import { SidePieces } from "./side-pieces";
import type { Sum } from "./sum";

/** By default the cells of highest dimension. */
export interface Domain {
  /** Patches, regions or groups. With `boundary` or `slice`, only the part in these. */
  on?: string[];
  boundary?: boolean;
  slice?: Equation;
}

export interface Integral {
  measure: number;
  /** For each component. A mean over nothing is NaN. */
  integral: number[];
  mean: number[];
  /** Of the part of the domain where the expression is not defined, which the others leave out. */
  undefinedMeasure: number;
  /** An estimate of the quadrature's error, as a fraction of the integral of the integrand's size. */
  error: number;
}

function* elementsOf({ blocks }: Mesh, { dimension, references }: { dimension: number; references?: Set<number> }) {
  for (const [index, block] of blocks.entries()) {
    if (dimensionOf(block.shape) !== dimension) continue;
    const elements = Uint32Array.from({ length: block.count }, (_, n) => n);
    yield {
      index,
      block,
      elements: references ? elements.filter((n) => references.has(block.references[n])) : elements,
    };
  }
}

/** Finite volumes need no simplices: an expression of their values alone is constant in each. */
function constantsOn(expression: MeshExpression, index: number): ((element: number) => number[]) | null {
  const { mesh, nodes, fields, normalSlot } = expression;
  const varies = normalSlot !== null || needsCell(nodes) || inOrder(nodes).some(({ kind }) => kind === "coordinate");
  if (varies || [...fields.values()].some((field) => fieldDegreeOn(mesh, field, index) !== 0)) return null;
  const [valuesAt, sources] = [
    jetEvaluator(nodes),
    [...fields].map(([slot, field]) => ({ slot, values: fieldOn(mesh, field, index) })),
  ];
  const jets = { place: new Float64Array(12), inputs: [] as Float64Array[] };
  return (element) => {
    for (const { slot, values } of sources) if (values) jets.inputs[slot] = values.read(element).coefficients;
    return valuesAt("point", jets);
  };
}

/** False only where a plane is sure to miss an element, as it is for most of a large mesh. */
function mayMeet({ nodes }: Mesh, block: Block, element: number, [a, b, c, d]: Equation): boolean {
  if (isPatchBlock(block) && block.layout.degree > 1) return true;
  let [low, high] = [Infinity, -Infinity];
  for (const node of nodesOf(block, element)) {
    const height = a * nodes[3 * node] + b * nodes[3 * node + 1] + c * nodes[3 * node + 2] + d;
    [low, high] = [Math.min(low, height), Math.max(high, height)];
  }
  return low < 0 && high >= -1e-6 * (high - low) - 1e-14 * Math.abs(d);
}

function* overElements(
  expression: MeshExpression,
  chosen: Pick<Chosen, "dimension"> & Partial<Chosen>,
  plane?: Equation,
): Task<Sum> {
  const { mesh } = expression;
  const blocks = [...elementsOf(mesh, chosen)].map((each) =>
    plane ? { ...each, elements: each.elements.filter((element) => mayMeet(mesh, each.block, element, plane)) } : each,
  );
  const total = blocks.reduce((sum, { elements }) => sum + elements.length, 0);
  const quadrature = new Quadrature(expression, total);
  let done = 0;
  const sum = quadrature.newSum();
  for (const { index, block, elements } of blocks) {
    const [pieces, constants] = [blockPieces(expression, index), plane ? null : constantsOn(expression, index)];
    for (const element of elements) {
      yield done++ / total;
      if (constants && !isPatchBlock(block)) {
        sum.addPoint(constants(element), polyMoments(polyCellsOf(block), mesh.nodes, element).measure);
        continue;
      }
      for (const piece of pieces.of(element))
        sum.add(plane ? quadrature.overSection(piece, plane) : quadrature.overPiece(piece));
    }
  }
  return sum;
}

function* overSides(expression: MeshExpression, chosen: Chosen | null, onlyBoundary: boolean): Task<Sum> {
  const sides = sharedSides(expression.mesh).filter((side) => !onlyBoundary || isBoundary(side));
  const [pieces, quadrature] = [new SidePieces(expression), new Quadrature(expression, sides.length)];
  const [sum, addFlat] = [quadrature.newSum(), flatSideIntegrator(expression)];
  for (const [done, side] of sides.entries()) {
    const { cells, faces } = side;
    if (addFlat && cells.length === 1 && faces.length === 1) {
      if (done % 256 === 0) yield done / sides.length;
      if (![cells[0], faces[0]].some((item) => !chosen || isChosen(expression.mesh, chosen, item))) continue;
      if (addFlat(cells[0], faces[0], sum)) continue;
    }
    yield done / sides.length;
    for (const found of pieces.on(side, chosen))
      sum.add("wall" in found ? quadrature.overWall(found) : quadrature.overPiece(found.piece, found.facing));
  }
  return sum;
}

function sumOver(expression: MeshExpression, { on = [], boundary = false, slice }: Domain): Task<Sum> {
  const top = topDimension(expression.mesh);
  const chosen = on.length > 0 ? chooseReferences(expression.mesh, on) : null;
  const dimension = chosen?.dimension ?? top;
  if (slice) {
    if (dimension < 2) throw new AnalysisError("only a volume or a surface has a section");
    if (dimension < top && needsCell(expression.nodes))
      throw new AnalysisError("a derivative is not available on the section of a patch");
    return overElements(expression, chosen ?? { dimension }, unitEquation(slice));
  }
  if (boundary && (top < 2 || dimension < top - 1))
    throw new AnalysisError("only a volume or a surface has a boundary here");
  if (boundary || (dimension === top - 1 && top > 1)) return overSides(expression, chosen, boundary);
  if (expression.normalSlot !== null && dimension !== 2)
    throw new AnalysisError("the normal needs a surface: choose patches, the boundary or a section");
  if (dimension < top && needsCell(expression.nodes))
    throw new AnalysisError("a derivative needs cells, or their faces");
  return overElements(expression, chosen ?? { dimension });
}

/** By quadrature on the true elements. Throws an `AnalysisError`. */
export function* integration(expression: MeshExpression, domain: Domain = {}): Task<Integral> {
  const { measure, undefinedMeasure, integral, size, error } = yield* sumOver(expression, domain);
  return {
    ...{ measure, undefinedMeasure },
    integral: [...integral],
    mean: [...integral].map((value) => value / measure),
    error: Math.max(...error.map((each, c) => each / (size[c] + 1e-6 * Math.max(...size)) || 0)),
  };
}

export const integrate = (expression: MeshExpression, domain?: Domain): Integral =>
  complete(integration(expression, domain));

/** An estimate of the error above this share is worth a warning. */
const TRUSTED_ERROR = 1e-6;

/** What a reader must know of a result. */
export const doubtsAbout = ({ measure, undefinedMeasure, error }: Integral): string[] =>
  [
    undefinedMeasure > 0 && `the expression is not defined on a measure of ${undefinedMeasure}, which is left out`,
    undefinedMeasure + measure === 0 && "the domain is empty",
    error > TRUSTED_ERROR &&
      `the integrand is not smooth enough: the result may be off by ${error.toPrecision(1)} of its size`,
  ].filter((doubt) => doubt !== false);
