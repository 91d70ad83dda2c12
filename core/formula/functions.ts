import { derivative } from "./derivative";
import { eigenvalues, lambda2, qCriterion, tensorOf, vonMises } from "./tensors";
import {
  OPERATIONS,
  call,
  constant,
  dotOf,
  magnitudeOf,
  needsCell,
  smoothed,
  sumOf,
  type Node,
  type Operation,
} from "./tree";

/** What an expression gives: one node for each component. */
export type Value = Node[];
type Fail = (reason: string) => never;

/** Applies an operation to each component; a scalar goes with every component of the other side. */
export function componentwise(name: Operation, args: Value[], fail: Fail): Value {
  const size = Math.max(...args.map(({ length }) => length));
  if (args.some(({ length }) => length !== 1 && length !== size))
    fail(`${args[0].length} components cannot go with ${args[1].length}`);
  return Array.from({ length: size }, (_, c) => call(name, ...args.map((arg) => arg[c] ?? arg[0])));
}

function scalar(value: Value, fail: Fail): Node {
  return value.length === 1
    ? value[0]
    : fail(`it needs a scalar, and this has ${value.length} components: choose one, as in u.x`);
}

function vector(value: Value, fail: Fail): Value {
  if (value.length !== 2 && value.length !== 3)
    fail(`it needs a vector, and this has ${value.length === 1 ? "one component" : `${value.length} components`}`);
  return [...value, constant(0)].slice(0, 3);
}

const slope = (node: Node, axis: number, fail: Fail): Node =>
  needsCell([node]) ? fail("a derivative of a derivative is not available") : derivative(smoothed(node), axis);

/** The cyclic pattern of a cross product. */
const crossed = (term: (i: number, j: number) => Node): Value =>
  [0, 1, 2].map((n) => call("subtract", term((n + 1) % 3, (n + 2) % 3), term((n + 2) % 3, (n + 1) % 3)));

const gradientOf = (value: Value, fail: Fail): Node[][] =>
  vector(value, fail).map((node) => [0, 1, 2].map((axis) => slope(node, axis, fail)));

export interface Definition {
  arity: number;
  /** `names` are those of the first argument's components. */
  apply(args: Value[], fail: Fail, names: string[]): Value;
}

const OPERATORS = ["add", "subtract", "multiply", "divide"];

export const FUNCTIONS = new Map<string, Definition>([
  ...(Object.keys(OPERATIONS) as Operation[])
    .filter((name) => !OPERATORS.includes(name))
    .map((name): [string, Definition] => [
      name,
      { arity: OPERATIONS[name].length, apply: (args, fail) => componentwise(name, args, fail) },
    ]),
  ["mag", { arity: 1, apply: ([value]) => [magnitudeOf(value)] }],
  ["vec", { arity: 3, apply: (args, fail) => args.map((arg) => scalar(arg, fail)) }],
  ["dot", { arity: 2, apply: ([a, b], fail) => [dotOf(vector(a, fail), vector(b, fail))] }],
  [
    "cross",
    { arity: 2, apply: ([a, b], fail) => crossed((i, j) => call("multiply", vector(a, fail)[i], vector(b, fail)[j])) },
  ],
  ["grad", { arity: 1, apply: ([value], fail) => [0, 1, 2].map((axis) => slope(scalar(value, fail), axis, fail)) }],
  [
    "div",
    { arity: 1, apply: ([value], fail) => [sumOf(vector(value, fail).map((node, axis) => slope(node, axis, fail)))] },
  ],
  ["curl", { arity: 1, apply: ([value], fail) => crossed((i, j) => slope(vector(value, fail)[j], i, fail)) }],
  ["smooth", { arity: 1, apply: ([value]) => value.map(smoothed) }],
  ["qcriterion", { arity: 1, apply: ([value], fail) => [qCriterion(gradientOf(value, fail))] }],
  ["lambda2", { arity: 1, apply: ([value], fail) => [lambda2(gradientOf(value, fail))] }],
  ["vonmises", { arity: 1, apply: ([value], fail, names) => [vonMises(tensorOf(value, names, fail))] }],
  ["principal", { arity: 1, apply: ([value], fail, names) => eigenvalues(tensorOf(value, names, fail)) }],
]);
