// Invariants of 3 × 3 tensors, as expressions.
import { call, constant, dotOf, sumOf, type Node } from "./tree";

/** By rows. */
type Tensor = Node[][];

const AXES = [0, 1, 2];
const times = (a: Node, b: Node) => call("multiply", a, b);
const scaled = (a: Node, factor: number) => times(a, constant(factor));
const minus = (a: Node, b: Node) => call("subtract", a, b);
const tensorBy = (entry: (i: number, j: number) => Node): Tensor => AXES.map((i) => AXES.map((j) => entry(i, j)));
const meanOfDiagonal = (a: Tensor) => scaled(sumOf(AXES.map((i) => a[i][i])), 1 / 3);
const squaredNorm = (a: Tensor) => dotOf(a.flat(), a.flat());
const symmetricPart = (a: Tensor) =>
  tensorBy((i, j) => (a[i][j] === a[j][i] ? a[i][j] : scaled(call("add", a[i][j], a[j][i]), 0.5)));

function deviator(a: Tensor): Tensor {
  const mean = meanOfDiagonal(a);
  return tensorBy((i, j) => (i === j ? minus(a[i][j], mean) : a[i][j]));
}

export const isTensor = (names: string[]): boolean => names.every((name) => /^[xyz]{2}$/i.test(name));

/** The symmetric part, from components with names such as xy. Those that a plane tensor lacks are 0. */
export function tensorOf(nodes: Node[], names: string[], fail: (reason: string) => never): Tensor {
  if (!isTensor(names)) fail("it needs a tensor whose components are named xx, xy and so on");
  const named = (i: number, j: number) => nodes.find((_, c) => names[c].toLowerCase() === "xyz"[i] + "xyz"[j]);
  const zero = constant(0);
  return symmetricPart(tensorBy((i, j) => named(i, j) ?? named(j, i) ?? zero));
}

export const vonMises = (stress: Tensor): Node => call("sqrt", scaled(squaredNorm(deviator(stress)), 1.5));

/** Of a symmetric tensor, the largest first, by the trigonometric solution of its cubic. */
export function eigenvalues(a: Tensor): Node[] {
  const rest = deviator(a);
  const radius = call("sqrt", scaled(squaredNorm(rest), 1 / 6));
  // A multiple of the identity has no direction, and any angle will do.
  const divisor = call("max", radius, constant(1e-30));
  const b = tensorBy((i, j) => call("divide", rest[i][j], divisor));
  const cofactor = (j: number, k = (j + 1) % 3, l = (j + 2) % 3) =>
    minus(times(b[1][k], b[2][l]), times(b[1][l], b[2][k]));
  const halfDeterminant = scaled(
    dotOf(
      b[0],
      AXES.map((j) => cofactor(j)),
    ),
    0.5,
  );
  const angle = scaled(call("acos", call("max", constant(-1), call("min", constant(1), halfDeterminant))), 1 / 3);
  const mean = meanOfDiagonal(a);
  return AXES.map((n) =>
    call("add", mean, times(scaled(radius, 2), call("cos", minus(angle, constant((2 * Math.PI * n) / 3))))),
  );
}

/** With S and Ω the two parts of a velocity gradient G, this is S² + Ω², which is the symmetric part of G². */
const strainAndSpin = (gradient: Tensor): Tensor =>
  symmetricPart(
    tensorBy((i, j) =>
      dotOf(
        gradient[i],
        gradient.map((row) => row[j]),
      ),
    ),
  );

/** (|Ω|² - |S|²) / 2, which is positive in a vortex. */
export const qCriterion = (gradient: Tensor): Node => scaled(meanOfDiagonal(strainAndSpin(gradient)), -1.5);

/** The middle eigenvalue of S² + Ω², which is negative in a vortex. */
export const lambda2 = (gradient: Tensor): Node => eigenvalues(strainAndSpin(gradient))[1];
