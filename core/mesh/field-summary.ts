import type { FieldSummary, Range } from "../dataset/manifest";
import { boundedExtremes, type PolynomialSource } from "../element/extremes";
import { quantityAt, type Component } from "../element/quantity";
import { degreeOf, fieldDegreeOn, fieldOn, isPatchBlock, partOf, polyCellsOf } from "./elements";
import type { Field, Mesh } from "./model";

export const unionOf = (a: Range, b: Range): Range =>
  a && b ? [Math.min(a[0], b[0]), Math.max(a[1], b[1])] : (a ?? b);

/** The extremes of the finite values in a table, or in the rows of it that `used` marks. */
export function rangeOfRows(values: Float64Array, components: number, component: Component, used?: Uint8Array): Range {
  let min = Infinity;
  let max = -Infinity;
  for (let row = 0, rows = values.length / components; row < rows; row++) {
    const value = quantityAt(values, row, components, component);
    if ((used && !used[row]) || !Number.isFinite(value)) continue;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return min <= max ? [min, max] : null;
}

/** Marks the nodes whose values a field takes on some element. */
function nodesInUse(mesh: Mesh, field: Field): Uint8Array {
  const used = new Uint8Array(mesh.nodes.length / 3);
  mesh.blocks.forEach((block, index) => {
    if (partOf(field, index) || degreeOf(block) > 1) return;
    const nodes = isPatchBlock(block) ? block.connectivity : polyCellsOf(block).faces.items;
    for (let n = 0; n < nodes.length; n++) used[nodes[n]] = 1;
  });
  return used;
}

/** The true extremes of a component or of the magnitude, and an interval that is proven to hold its polynomials. */
function fieldExtremes(mesh: Mesh, field: Field, component: Component): { range: Range; bounds: Range } {
  const sources: PolynomialSource[] = [];
  let listed = field.atNodes ? rangeOfRows(field.atNodes, field.components, component, nodesInUse(mesh, field)) : null;
  mesh.blocks.forEach((_, index) => {
    const [source, part] = [fieldOn(mesh, field, index, component), partOf(field, index)];
    // A component of degree 1 has its extremes at nodes, but a magnitude can dip between them.
    const isSettled = source?.degree === 1 && component !== null && !part;
    if (part && !part.layout) listed = unionOf(listed, rangeOfRows(part.values, field.components, component));
    else if (source && !isSettled) sources.push(source);
  });
  const found = boundedExtremes(sources, component === null ? null : 0);
  return { range: unionOf(listed, found && found.range), bounds: unionOf(listed, found && found.bounds) };
}

/** The true extremes of a component or of the magnitude. */
export const fieldRange = (mesh: Mesh, field: Field, component: Component): Range =>
  fieldExtremes(mesh, field, component).range;

export const fieldDegree = (mesh: Mesh, field: Field): number =>
  mesh.blocks.reduce((highest, _, block) => Math.max(highest, fieldDegreeOn(mesh, field, block) ?? 0), 0);

function smallestPositive(field: Field): number | null {
  let smallest = Infinity;
  for (const values of [field.atNodes ?? [], ...field.parts.map((part) => part.values)]) {
    for (let row = 0; row < values.length / field.components; row++) {
      const value = quantityAt(values, row, field.components, field.components === 1 ? 0 : null);
      if (value > 0 && value < smallest) smallest = value;
    }
  }
  return smallest < Infinity ? smallest : null;
}

export interface FieldSurvey {
  summary: FieldSummary;
  /** Intervals that hold each component, and then the magnitude. */
  bounds: Range[];
}

export function surveyField(mesh: Mesh, field: Field): FieldSurvey {
  const indices = Array.from({ length: field.components }, (_, c) => c);
  const components = indices.map((c) => fieldExtremes(mesh, field, c));
  const magnitude = field.components === 1 ? components[0] : fieldExtremes(mesh, field, null);
  const summary = {
    name: field.name,
    componentNames: componentNamesOf(field),
    degree: fieldDegree(mesh, field),
    ...(field.unit && { unit: field.unit }),
    ranges: {
      components: components.map(({ range }) => range),
      magnitude: magnitude.range,
      smallestPositive: smallestPositive(field),
    },
  };
  return { summary, bounds: [...components, magnitude].map(({ bounds }) => bounds) };
}

export const summariseField = (mesh: Mesh, field: Field): FieldSummary => surveyField(mesh, field).summary;

export const componentNamesOf = ({
  componentNames,
  components,
}: Pick<Field, "componentNames" | "components">): string[] =>
  componentNames ?? Array.from({ length: components }, (_, c) => (components <= 3 ? "xyz"[c] : String(c + 1)));
