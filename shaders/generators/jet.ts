import { binomial } from "../../core/element/bernstein";
import { coefficientCount, lastColumn, lastLayer, lastRow, latticeSlot } from "../../core/element/lattice";
import { usesOrthogonalBasis } from "../../core/element/orthogonal";
import { SHAPES, type PatchShape } from "../../core/element/shapes";
import { orthogonalJetBody } from "./orthogonal-jet";
import { pyramidCoordinates } from "./pyramid";
import { StraightCode, upTo } from "./straight-code";

export interface JetOptions {
  shape: PatchShape;
  degree: number;
  /** Reads three edges only, whatever the degree. */
  affine?: boolean;
  /** A field's coefficients are those that `packCoefficients` gives. Control points are always in Bernstein form. */
  type: "f32" | "vec3f";
  /** The WGSL expression for the coefficient whose index is the given u32 expression. */
  load(slot: string): string;
}

const float = (x: number): string => x.toFixed(1);

/** The powers and Bernstein polynomials that a sum needs. */
class Code extends StraightCode {
  power(x: string, n: number): string {
    return n <= 0 ? "1.0" : n === 1 ? x : this.define(`${x}_${n}`, () => `${this.power(x, n - 1)} * ${x}`);
  }

  /** C(n, i) x^i rest^(n - i); 0 outside the basis. */
  bernstein(x: string, rest: string, n: number, i: number): string {
    if (i < 0 || i > n) return "0.0";
    const product = () => `${float(binomial(n, i))} * ${this.power(x, i)} * ${this.power(rest, n - i)}`;
    return this.define(`b_${x}_${n}_${i}`, product);
  }

  slope(x: string, rest: string, n: number, i: number): string {
    const [left, right] = [this.bernstein(x, rest, n - 1, i - 1), this.bernstein(x, rest, n - 1, i)];
    return this.define(`d_${x}_${n}_${i}`, () => `${float(n)} * (${left} - ${right})`);
  }
}

/** The factor of row (j, k) in v and w, and its derivatives along them. */
function rowWeight(code: Code, shape: PatchShape, n: number, j: number, k: number): [string, string, string] {
  if (shape === "triangle" || shape === "tetrahedron") {
    const count = binomial(n, k) * binomial(n - k, j);
    const term = (factor: number, vPower: number, wPower: number) =>
      factor === 0 ? "0.0" : `${float(factor)} * ${code.power("v", vPower)} * ${code.power("w", wPower)}`;
    return [term(count, j, k), term(count * j, j - 1, k), term(count * k, j, k - 1)];
  }
  if (shape === "edge") return ["1.0", "0.0", "0.0"];
  const rows = lastRow(shape, n, k);
  const [B, dB] = [code.bernstein("v", "rv", rows, j), code.slope("v", "rv", rows, j)];
  if (shape === "quadrilateral") return [B, dB, "0.0"];
  const [C, dC] = [code.bernstein("w", "rw", n, k), code.slope("w", "rw", n, k)];
  return [`${B} * ${C}`, `${dB} * ${C}`, `${B} * ${dC}`];
}

/**
 * Adds every row to f, fu, fv and fw. A row of degree m is two sums of degree m - 1, over its first and its last m
 * coefficients: the last step of de Casteljau's algorithm gives its value and both derivatives from them.
 */
function sumRows(shape: PatchShape, degree: number, load: (slot: number) => string): string[] {
  const code = new Code();
  const isSimplex = shape === "triangle" || shape === "tetrahedron";
  let slot = 0;
  for (const k of upTo(lastLayer(shape, degree))) {
    for (const j of upTo(lastRow(shape, degree, k))) {
      const m = lastColumn(shape, degree, j, k);
      const [W, Wv, Ww] = rowWeight(code, shape, degree, j, k);
      const basis = upTo(m - 1).map((i) => code.bernstein("u", "rest", m - 1, i));
      const lines = [`let weight = ${W};`, ...upTo(m).map((i) => `let c${i} = ${load(slot++)};`)];
      const sum = (shift: number) => basis.map((b, i) => `c${i + shift} * ${b}`).join(" + ");
      if (m === 0) lines.push("let row = c0;");
      else {
        lines.push(`let first = ${sum(0)};`, `let last = ${sum(1)};`, "let row = first * rest + last * u;");
        lines.push(`fu += (last - first) * (${float(m)} * weight);`);
        if (isSimplex) lines.push(`fall += first * (${float(m)} * weight);`);
      }
      lines.push("f += row * weight;");
      if (Wv !== "0.0") lines.push(`fv += row * (${Wv});`);
      if (Ww !== "0.0") lines.push(`fw += row * (${Ww});`);
      code.lines.push("{", ...lines, "}");
    }
  }
  if (isSimplex) code.lines.push("fv -= fall;");
  if (shape === "tetrahedron") code.lines.push("fw -= fall;");
  return code.lines;
}

const REST: Partial<Record<PatchShape, string>> = {
  triangle: "1.0 - u - v",
  prism: "1.0 - u - v",
  tetrahedron: "1.0 - u - v - w",
};

function body({ shape, degree, affine, type, load }: JetOptions, pack: string): string[] {
  const zero = `${type}(0.0)`;
  // Differences from the first coefficient make a constant exactly constant. They need no fence: control points are
  // offsets, so their first is 0, and regrouping a field's costs about as much as its coefficients' own rounding.
  const offset = (slot: string) => `${load(slot)} - base`;
  if (affine || degree === 0 || shape === "point") {
    const along = (axis: number) =>
      degree > 0 && axis < SHAPES[shape].dimension
        ? offset(`${latticeSlot(shape, degree, [0, 0, 0].with(axis, degree))}u`)
        : zero;
    const slopes = ["fu", "fv", "fw"].map((name, axis) => `let ${name} = ${along(axis)};`);
    return [...slopes, `return ${pack}(base + fu * at.x + fv * at.y + fw * at.z, fu, fv, fw);`];
  }
  const sums = ["f", "fu", "fv", "fw", "fall"].map((name) => `var ${name} = ${zero};`);
  const coordinates =
    shape === "pyramid" ? pyramidCoordinates(degree) : ["let rw = 1.0 - at.z;", "let u = at.x;", "let v = at.y;"];
  const head = [...coordinates, "let w = at.z;", "let rv = 1.0 - v;", `let rest = ${REST[shape] ?? "1.0 - u"};`];
  if (shape !== "hexahedron" && shape !== "prism") {
    const slopes = shape === "pyramid" ? "fu / rw, fv / rw, fw + (fu * u + fv * v) / rw" : "fu, fv, fw";
    const rows = sumRows(shape, degree, (slot) => offset(`${slot}u`));
    return [...head, ...sums, ...rows, `return ${pack}(base + f, ${slopes});`];
  }
  // Layers are alike, so a Horner loop over them keeps the code small without needing a local array.
  const layerShape = shape === "prism" ? "triangle" : "quadrilateral";
  return [
    ...head,
    ...["sum", "su", "sv", "sw"].map((name) => `var ${name} = ${zero};`),
    "var rise = 1.0;",
    "var riseSlope = 0.0;",
    `for (var k = 0u; k <= ${degree}u; k++) {`,
    `let layer = k * ${coefficientCount(layerShape, degree)}u;`,
    ...sums,
    ...sumRows(layerShape, degree, (slot) => offset(`layer + ${slot}u`)),
    "sw = sw * rw - sum + f * riseSlope;",
    "sum = sum * rw + f * rise;",
    "su = su * rw + fu * rise;",
    "sv = sv * rw + fv * rise;",
    `riseSlope = rise * (${float(degree)} - f32(k));`,
    "rise = riseSlope * w / f32(k + 1u);",
    "}",
    `return ${pack}(base + sum, su, sv, sw);`,
  ];
}

/** A WGSL function of `parameters` and `at` that returns a polynomial's value and its derivatives along u, v and w. */
export function jetFunction(name: string, parameters: string, options: JetOptions): string {
  const pack = options.type === "f32" ? "vec4f" : "mat4x3f";
  const { shape, degree, type, load } = options;
  const lines =
    type === "f32" && usesOrthogonalBasis(shape, degree)
      ? orthogonalJetBody(shape, degree, load)
      : [`let base = ${load("0u")};`, ...body(options, pack)];
  return `fn ${name}(${parameters}, at: vec3f) -> ${pack} {\n${lines.join("\n")}\n}\n`;
}
