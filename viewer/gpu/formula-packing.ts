import type { FieldSummary } from "../../core/dataset/manifest";
import type { Polynomial } from "../../core/element/bernstein";
import { derivativesAlong, onDerivativeShape } from "../../core/element/derivative";
import { onSide } from "../../core/element/lattice";
import { orthogonalDirections } from "../../core/element/orthogonal-directions";
import type { BoundFormula } from "../../core/formula/evaluate";
import { inOrder, magnitudeOf, needsCell, type Node } from "../../core/formula/tree";
import { patchReader, type PatchField } from "../../core/patches/patch-set";
import { jacobianNormal } from "../../core/quality/jacobian";
import { subtract, type Vec3 } from "../../core/vector";
import type { Quantity } from "../../core/view/quantity";
import {
  FORMULA_HEADER,
  SHORT_RECORD,
  geometryStart,
  inputStarts,
  type FormulaInput,
  type FormulaLayout,
} from "../../shaders/generators/formula";
import { encodingOf, packCoefficients } from "./encoding";

/** Float32 loses about 1e-7 of a gradient, times the cell's length over its thickness. Above this, that is little. */
const THIN = 1 / 32;

function hasThinPatch({ host, rest }: BoundFormula): boolean {
  const geometryOf = patchReader(host, rest);
  for (let patch = 0; patch < host.count; patch++) {
    if (orthogonalDirections(geometryOf(patch)).thinness < THIN) return true;
  }
  return false;
}

/** The one expression that is shown, and how its inputs and its result are fitted into float32. */
export function formulaLayout(
  formula: BoundFormula,
  quantity: Quantity,
  fields: FieldSummary[],
  origin: Vec3,
): { root: Node; layout: FormulaLayout } {
  const root = quantity.component === null ? magnitudeOf(formula.nodes) : formula.nodes[quantity.component];
  const read = inOrder([root]).flatMap((node) =>
    node.kind === "field" ? [[`${node.slot} ${node.component}`, node] as const] : [],
  );
  const inputs = [...new Map(read).values()].map(({ slot, component }) => {
    const { base, scale } = encodingOf({ slot, field: fields[slot], component });
    return { slot, component, base, scale, degree: (formula.inputs.get(slot) as PatchField).degree };
  });
  const { base, scale } = encodingOf(quantity);
  const { shape } = formula.host;
  const { degree } = formula.rest;
  // A warp may have made a curved element affine, so only a degree that it did not raise is trusted.
  const affine = formula.host.affine && degree === formula.host.degree;
  const storesDerivatives = needsCell([root]) && hasThinPatch(formula);
  return { root, layout: { shape, degree, affine, storesDerivatives, origin, inputs, base, scale } };
}

/** Writes the control points' offsets from the first, then the derivatives along `directions`, if any. */
function packGeometry(geometry: Polynomial, directions: Vec3[] | null, packed: Float32Array, start: number): void {
  const { coefficients: c } = directions ? onDerivativeShape(geometry) : geometry;
  for (let n = 0; n < c.length; n++) packed[start + n] = c[n] - c[n % 3];
  if (!directions) return;
  derivativesAlong(geometry, directions).forEach(({ coefficients }, n) =>
    packed.set(coefficients, start + (n + 1) * c.length),
  );
}

/** Writes one component of a field, then its derivatives along `directions`, if any. */
function packInput(
  field: Polynomial,
  { component, base: shift, scale }: FormulaInput,
  directions: Vec3[] | null,
  packed: Float32Array,
  start: number,
): void {
  if (!directions) return packCoefficients(field, { component, shift, scale }, packed, start);
  const coefficients = new Float64Array(field.coefficients.length / field.components);
  for (let n = 0; n < coefficients.length; n++) {
    coefficients[n] = field.coefficients[n * field.components + component] - shift;
  }
  const scalar = { ...field, components: 1, coefficients };
  [onDerivativeShape(scalar), ...derivativesAlong(scalar, directions)].forEach((part, n) =>
    packCoefficients(part, { component: 0, shift: 0, scale }, packed, start + n * part.coefficients.length),
  );
}

const IDENTITY = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];

/** For each patch, which of the set's different cells it is, from 0. The faces of one cell follow each other. */
function cellNumbers({ host, loops, rest }: BoundFormula): Uint32Array {
  const [geometryOf, previousOf] = [patchReader(host, rest), patchReader(host, rest)];
  function isRepeat(patch: number): boolean {
    if (!loops || host.owners[patch] !== host.owners[patch - 1]) return false;
    // The simplices of a polyhedron have one owner too.
    const { coefficients: previous } = previousOf(patch - 1);
    return geometryOf(patch).coefficients.every((x, n) => x === previous[n]);
  }
  const numbers = new Uint32Array(host.count);
  for (let patch = 1; patch < host.count; patch++) numbers[patch] = numbers[patch - 1] + Number(!isRepeat(patch));
  return numbers;
}

/** The records that shaders/shared/formula-site.wgsl reads. */
export function packFormula(formula: BoundFormula, layout: FormulaLayout): Float32Array {
  const { host, loops, jacobianScales } = formula;
  const starts = inputStarts(layout);
  const size = starts[layout.inputs.length];
  const cells = layout.storesDerivatives ? cellNumbers(formula) : null;
  const firstBlock = Math.ceil((host.count * SHORT_RECORD) / size);
  const packed = new Float32Array(size * (cells ? firstBlock + (cells.at(-1) ?? -1) + 1 : host.count));
  const geometryOf = patchReader(host, formula.rest);
  const readers = layout.inputs.map(({ slot }) => patchReader(host, formula.inputs.get(slot)));

  function mapOf(loop: number[]): number[] {
    const first = onSide(host.shape, loop, 0, 0);
    return [
      ...first,
      ...subtract(onSide(host.shape, loop, 1, 0), first),
      ...subtract(onSide(host.shape, loop, 0, 1), first),
    ];
  }
  function packPolynomials(patch: number, geometry: Polynomial, start: number): void {
    const directions = cells && orthogonalDirections(geometry).directions;
    packGeometry(geometry, directions, packed, start + geometryStart(layout));
    layout.inputs.forEach((input, n) => packInput(readers[n](patch), input, directions, packed, start + starts[n]));
  }
  for (let patch = 0, record = 0; patch < host.count; patch++, record += cells ? SHORT_RECORD : size) {
    const geometry = geometryOf(patch);
    packed.set(subtract(geometry.coefficients, layout.origin), record);
    packed.set(loops ? mapOf(loops[patch]) : IDENTITY, record + 4);
    if (jacobianScales) {
      packed[record + 3] = 1 / (jacobianScales.values[patch] || Infinity);
      packed.set(jacobianNormal(geometry, formula.planeNormal), record + 16);
    }
    if (!cells) packPolynomials(patch, geometry, record);
    else {
      const block = firstBlock + cells[patch];
      packed[record + FORMULA_HEADER] = block;
      if (cells[patch] !== cells[patch - 1]) packPolynomials(patch, geometry, block * size);
    }
  }
  return packed;
}
