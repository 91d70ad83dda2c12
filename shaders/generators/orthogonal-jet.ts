// Sums a polynomial in the basis of core/element/orthogonal.ts, one axis at a time. A vec4f is a value with its
// derivatives along u, v and w; a vec2f is a value with its derivative along the one axis that it depends on.
import { coefficientCount } from "../../core/element/lattice";
import { isLayered, jacobiStep, secondFamily, thirdFamily, type Family } from "../../core/element/orthogonal";
import { SHAPES, type PatchShape } from "../../core/element/shapes";
import { pyramidCoordinates } from "./pyramid";
import { StraightCode, upTo } from "./straight-code";

const float = (x: number): string => `${Math.fround(x).toExponential(8)}f`;

/** The product rule. Both must be names, since each is used twice. */
const times = (a: string, b: string): string => `(${a} * ${b}.x + vec4f(0.0, ${b}.yzw * ${a}.x))`;

const WIDENED: Record<string, (pair: string) => string> = {
  u: (pair) => `vec4f(${pair}, 0.0, 0.0)`,
  v: (pair) => `vec4f(${pair}.x, 0.0, ${pair}.y, 0.0)`,
  w: (pair) => `vec4f(${pair}.x, 0.0, 0.0, ${pair}.y)`,
};

class Factors extends StraightCode {
  /** The vec2f of Jacobi polynomial n at the coordinate x, which runs from 0 to 1. */
  plain(x: string, alpha: number, n: number): string {
    return this.define(`p_${x}_${alpha}_${n}`, () => {
      if (n === 0) return "vec2f(1.0, 0.0)";
      const [a, b, c] = jacobiStep(alpha, n - 1);
      const t = this.define(`t_${x}`, () => `2.0 * ${x} - 1.0`);
      const [last, before] = [this.plain(x, alpha, n - 1), this.plain(x, alpha, Math.max(0, n - 2))];
      return `(${float(a)} * ${t} + ${float(b)}) * ${last} + vec2f(0.0, ${float(2 * a)} * ${last}.x) - ${float(c)} * ${before}`;
    });
  }

  /**
   * The vec4f of rest^n times Jacobi polynomial n at x / rest. It is a polynomial, and its recurrence divides by nothing,
   * so it holds where the shape collapses. `rest` is the WGSL of a vec4f.
   */
  scaled(x: string, rest: string, alpha: number, n: number): string {
    return this.define(`q_${x}_${alpha}_${n}`, () => {
      if (n === 0) return "vec4f(1.0, 0.0, 0.0, 0.0)";
      const [a, b, c] = jacobiStep(alpha, n - 1);
      const s = this.define(`s_${x}`, () => rest);
      const t = this.define(`ts_${x}`, () => `2.0 * ${WIDENED[x](`vec2f(${x}, 1.0)`)} - ${s}`);
      const square = this.define(`ss_${x}`, () => times(s, s));
      const line = this.define(`l_${x}_${alpha}_${n}`, () => `${float(a)} * ${t} + ${float(b)} * ${s}`);
      const [last, before] = [this.scaled(x, rest, alpha, n - 1), this.scaled(x, rest, alpha, Math.max(0, n - 2))];
      return n === 1 ? line : `${times(line, last)} - ${float(c)} * ${times(square, before)}`;
    });
  }

  widened(x: string, pair: string): string {
    return this.define(`wide_${pair}`, () => WIDENED[x](pair));
  }

  /** The vec4f of (1 - w)^m. */
  fall(m: number): string {
    const first = () => this.define("fall_1", () => "vec4f(rw, 0.0, 0.0, -1.0)");
    if (m === 0) return this.define("fall_0", () => "vec4f(1.0, 0.0, 0.0, 0.0)");
    return m === 1 ? first() : this.define(`fall_${m}`, () => times(this.fall(m - 1), first()));
  }
}

/** Defines the factors in `code`, and gives the statements that add the terms of a shape that has no layers to `sum`. */
function terms(code: Factors, shape: PatchShape, degree: number, load: (slot: number) => string): string[] {
  let slot = 0;
  const along = (x: string, { m, alpha }: Family) => {
    const sum = upTo(degree - m).map((n) => `${load(slot++)} * ${code.plain(x, alpha, n)}`);
    return [`let pair = ${sum.join(" + ")};`, `let inner = ${WIDENED[x]("pair")};`];
  };
  if (shape === "edge") return [...along("u", { m: 0, alpha: 0 }), "sum += inner;"];

  const first = (i: number) => {
    if (shape === "triangle") return code.scaled("u", "vec4f(1.0 - v, 0.0, -1.0, 0.0)", 0, i);
    if (shape === "tetrahedron") return code.scaled("u", "vec4f(1.0 - v - w, 0.0, -1.0, -1.0)", 0, i);
    return code.widened("u", code.plain("u", 0, i));
  };
  return upTo(degree).flatMap((i) => {
    const second = secondFamily(shape, i);
    if (SHAPES[shape].dimension === 2) return ["{", ...along("v", second), `sum += ${times(first(i), "inner")};`, "}"];
    const columns = upTo(degree - second.m).flatMap((j) => {
      const third = thirdFamily(shape, i, j);
      const factor =
        shape === "pyramid"
          ? times(code.widened("v", code.plain("v", 0, j)), code.fall(third.m))
          : code.scaled("v", "vec4f(1.0 - w, 0.0, 0.0, -1.0)", second.alpha, j);
      return ["{", ...along("w", third), `let factor = ${factor};`, `row += ${times("factor", "inner")};`, "}"];
    });
    return ["{", "var row = vec4f(0.0);", ...columns, `sum += ${times(first(i), "row")};`, "}"];
  });
}

/** The statements of a function of `at` that returns the polynomial's value and derivatives. */
export function orthogonalJetBody(shape: PatchShape, degree: number, load: (slot: string) => string): string[] {
  const code = new Factors();
  const across = shape === "pyramid" ? pyramidCoordinates(degree) : ["let u = at.x;", "let v = at.y;"];
  const head = [...across, "let w = at.z;"];
  if (!isLayered(shape)) {
    const sums = terms(code, shape, degree, (slot) => load(`${slot}u`));
    // A pyramid's u and v are those of the cube.
    const result = shape === "pyramid" ? "vec4f(sum.x, sum.yz / rw, sum.w + (sum.y * u + sum.z * v) / rw)" : "sum";
    return [...head, ...code.lines, "var sum = vec4f(0.0);", ...sums, `return ${result};`];
  }
  const layerShape = shape === "prism" ? "triangle" : "quadrilateral";
  const sums = terms(code, layerShape, degree, (slot) => load(`layer + ${slot}u`));
  return [
    ...head,
    ...code.lines,
    "var total = vec4f(0.0);",
    "var legendre = vec2f(1.0, 0.0);",
    "var before = vec2f(0.0);",
    `for (var k = 0u; k <= ${degree}u; k++) {`,
    `let layer = k * ${coefficientCount(layerShape, degree)}u;`,
    "var sum = vec4f(0.0);",
    ...sums,
    "total += vec4f(sum.xyz * legendre.x, sum.x * legendre.y);",
    "let rise = f32(2u * k + 1u) * ((2.0 * w - 1.0) * legendre + vec2f(0.0, 2.0 * legendre.x));",
    "let next = (rise - f32(k) * before) / f32(k + 1u);",
    "before = legendre;",
    "legendre = next;",
    "}",
    "return total;",
  ];
}
