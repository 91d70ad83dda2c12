import { derivativeShape } from "../../core/element/derivative";
import { coefficientCount } from "../../core/element/lattice";
import { SHAPES, type PatchShape } from "../../core/element/shapes";
import { inOrder, type Node, type Operation } from "../../core/formula/tree";
import type { Vec3 } from "../../core/vector";
import asField from "../shared/formula-field.wgsl";
import asLevel from "../shared/formula-level.wgsl";
import site from "../shared/formula-site.wgsl";
import { jetFunction, type JetOptions } from "./jet";

/** One component of a stored field, as a formula's records hold it: its value is `base + scale × stored`. */
export interface FormulaInput {
  slot: number;
  component: number;
  degree: number;
  base: number;
  scale: number;
}

/** What the records of shaders/shared/formula-site.wgsl hold, and how their result is encoded. */
export interface FormulaLayout {
  shape: PatchShape;
  degree: number;
  affine: boolean;
  /**
   * Whether the geometry and each input are followed by their derivatives along `orthogonalDirections`, as polynomials
   * of their own. Across a thin cell, float32 coefficients differ by little more than their rounding.
   */
  storesDerivatives?: boolean;
  /** What positions are relative to. */
  origin: Vec3;
  inputs: FormulaInput[];
  base: number;
  scale: number;
}

/** Floats before the control points in a record. */
export const FORMULA_HEADER = 19;

/**
 * With stored derivatives, the polynomials are in blocks after the records, so that the faces of a cell can share one.
 * A record is then its header and the place of its block, counted in blocks from the start of the buffer.
 */
export const SHORT_RECORD = FORMULA_HEADER + 1;

/** Where the control points start in a record or block. */
export const geometryStart = ({ storesDerivatives }: FormulaLayout): number => (storesDerivatives ? 0 : FORMULA_HEADER);

/** Where each input starts in a record or block, and then where that ends. */
export function inputStarts(layout: FormulaLayout): number[] {
  const { shape, degree, storesDerivatives, inputs } = layout;
  const sizeOf = (own: number) =>
    storesDerivatives
      ? (1 + SHAPES[shape].dimension) * coefficientCount(derivativeShape(shape), own)
      : coefficientCount(shape, own);
  const starts = [geometryStart(layout) + 3 * sizeOf(degree)];
  for (const input of inputs) starts.push(starts[starts.length - 1] + sizeOf(input.degree));
  return starts;
}

function literal(value: number): string {
  if (!(Math.abs(value) < 3e38)) return "undefinedWhen(true, 0.0)";
  return `runtime(${(Math.abs(value) < 1e-37 ? 0 : value).toExponential(9)})`;
}

/** A float64 constant plus a float32 variable, kept apart through sums, so that p - 101325 loses no digits. */
interface Split {
  offset: number;
  code: string | null;
}

const whole = ({ offset, code }: Split): string =>
  code === null ? literal(offset) : offset === 0 ? code : `fence(${code} + ${literal(offset)})`;
const scaled = ({ offset, code }: Split, k: number): Split => ({
  offset: offset * k,
  code: code && `${code} * ${literal(k)}`,
});
const turned = ({ offset, code }: Split): string => `withinTurn(${whole({ offset: offset % (2 * Math.PI), code })})`;

function sum(a: Split, b: Split): Split {
  return { offset: a.offset + b.offset, code: a.code && b.code ? `${a.code} + ${b.code}` : (a.code ?? b.code) };
}

/** WGSL leaves these undefined outside their domains, where we want a NaN for sure. */
const GUARDED: Partial<Record<Operation, (a: string, b: string) => string>> = {
  multiply: (a, b) => `${a} * ${b}`,
  divide: (a, b) => `undefinedWhen(${b} == 0.0, ${a} / ${b})`,
  pow: (a, b) => `power(${a}, ${b})`,
  sqrt: (a) => `undefinedWhen(${a} < 0.0, sqrt(${a}))`,
  log: (a) => `undefinedWhen(${a} <= 0.0, log(${a}))`,
  log10: (a) => `undefinedWhen(${a} <= 0.0, log(${a}) * 0.4342944819)`,
  asin: (a) => `undefinedWhen(abs(${a}) > 1.0, asin(${a}))`,
  acos: (a) => `undefinedWhen(abs(${a}) > 1.0, acos(${a}))`,
  tanh: (a) => `tanh(clamp(${a}, -15.0, 15.0))`,
};

function operation(name: Operation, args: Split[]): Split {
  const [a, b] = args;
  if (name === "add" || name === "subtract") return sum(a, name === "add" ? b : scaled(b, -1));
  if (name === "multiply" && a.code === null) return scaled(b, a.offset);
  if ((name === "multiply" || (name === "divide" && b.offset !== 0)) && b.code === null) {
    return scaled(a, name === "divide" ? 1 / b.offset : b.offset);
  }
  if (name === "sin" || name === "cos" || name === "tan") return { offset: 0, code: `${name}(${turned(a)})` };
  if (name === "pow" && b.code === null && [2, 3, 4].includes(b.offset)) {
    return { offset: 0, code: new Array<string>(b.offset).fill(whole(a)).join(" * ") };
  }
  const texts = args.map(whole);
  return { offset: 0, code: GUARDED[name]?.(texts[0], texts[1]) ?? `${name}(${texts.join(", ")})` };
}

function statements(root: Node, layout: FormulaLayout): string[] {
  const lines: string[] = [];
  const splits = new Map<Node, Split>();

  function splitOf(node: Node): Split {
    switch (node.kind) {
      case "number":
        return { offset: node.value, code: null };
      case "coordinate":
        return { offset: layout.origin[node.axis], code: `site.point[${node.axis}]` };
      case "jacobian":
        return { offset: 0, code: "site.jacobian" };
      case "call":
        return operation(
          node.name,
          node.args.map((arg) => splits.get(arg) as Split),
        );
      case "field": {
        const n = layout.inputs.findIndex(({ slot, component }) => slot === node.slot && component === node.component);
        const { base, scale } = layout.inputs[n];
        if (node.axis === null) return { offset: base, code: `input${n}.x * ${literal(scale)}` };
        return { offset: 0, code: `(site.gradients * input${n}.yzw)[${node.axis}] * ${literal(scale)}` };
      }
    }
  }
  for (const node of inOrder([root])) {
    const { offset, code } = splitOf(node);
    // Fenced, so that the formula is computed in the order in which it was written.
    splits.set(node, { offset, code: code && `step${lines.push(`let step${lines.length} = fence(${code});`) - 1}` });
  }
  const result = splits.get(root) as Split;
  return [
    ...lines,
    `return ${whole({ ...result, offset: result.offset - layout.base })} * ${literal(1 / layout.scale)};`,
  ];
}

/**
 * Like `jetFunction`, but it reads the derivatives from polynomials of their own, which follow that of the value. A
 * gradient and a determinant come out the same along those directions as along u, v and w.
 */
function storedJetFunction(buffer: string, name: string, blockFloats: number, options: JetOptions): string {
  const shape = derivativeShape(options.shape);
  const [type, width] = options.type === "f32" ? ["vec4f", 1] : ["mat4x3f", 3];
  const place = options.shape === "pyramid" ? "vec3f(at.xy / max(1.0 - at.z, 1e-6), at.z)" : "at";
  return `${jetFunction(`${name}Part`, "record: u32", { ...options, shape })}
fn ${name}(record: u32, at: vec3f) -> ${type} {
let block = u32(${buffer}[record + ${FORMULA_HEADER}u]) * ${blockFloats}u;
var jet: ${type};
for (var n = 0u; n <= ${buffer}Dimension; n++) {
jet[n] = ${name}Part(block + n * ${width * coefficientCount(shape, options.degree)}u, ${place})[0];
}
return jet;
}
`;
}

/** The WGSL of a derived field. It is made of fixed words and formatted numbers alone. */
export function formulaCode(root: Node, layout: FormulaLayout, buffer: "field" | "level" = "field"): string {
  const { shape, degree, affine, storesDerivatives, inputs } = layout;
  const starts = inputStarts(layout);
  const size = starts[inputs.length];
  const jetCode = (name: string, options: JetOptions) =>
    storesDerivatives ? storedJetFunction(buffer, name, size, options) : jetFunction(name, "record: u32", options);
  const jets = inputs.map((input, n) =>
    jetCode(`${buffer}InputJet${n}`, {
      shape,
      degree: input.degree,
      type: "f32",
      load: (slot) => `${buffer}[record + ${starts[n]}u + ${slot}]`,
    }),
  );
  const load = (slot: string) => `${buffer}Vector(record + ${geometryStart(layout)}u + 3u * (${slot}))`;
  return `
const ${buffer}RecordFloats = ${storesDerivatives ? SHORT_RECORD : size}u;
const ${buffer}Dimension = ${SHAPES[shape].dimension}u;
${site.replaceAll("NAME", buffer)}
${buffer === "field" ? asField : asLevel}
${jetCode(`${buffer}RestJet`, { shape, degree, affine, type: "vec3f", load })}
${jets.join("")}
fn ${buffer}Formula(record: u32, site: Site) -> f32 {
${inputs.map((_, n) => `let input${n} = checked(${buffer}InputJet${n}(record, site.at));`).join("\n")}
${statements(root, layout).join("\n")}
}`;
}
