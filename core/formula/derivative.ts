import { call, constant, inOrder, sumOf, type Node, type Operation } from "./tree";

const [ZERO, HALF, ONE] = [0, 0.5, 1].map(constant);
const times = (a: Node, b: Node) => call("multiply", a, b);
const over = (a: Node, b: Node) => call("divide", a, b);
const plus = (a: Node, b: Node) => call("add", a, b);
const minus = (a: Node, b: Node) => call("subtract", a, b);
const squares = (a: Node, b: Node) => plus(times(a, a), times(b, b));
const isAbove = (a: Node, b: Node) => times(HALF, plus(ONE, call("sign", minus(a, b))));
const arcSlope = (a: Node) => over(ONE, call("sqrt", minus(ONE, times(a, a))));

/** The partial derivatives of each operation, from its result and its arguments. */
const PARTIALS: Record<Operation, (result: Node, a: Node, b: Node) => Node[]> = {
  add: () => [ONE, ONE],
  subtract: () => [ONE, constant(-1)],
  multiply: (_, a, b) => [b, a],
  divide: (result, _, b) => [over(ONE, b), minus(ZERO, over(result, b))],
  pow: (result, a, b) => [times(b, call("pow", a, minus(b, ONE))), times(result, call("log", a))],
  min: (_, a, b) => [isAbove(b, a), isAbove(a, b)],
  max: (_, a, b) => [isAbove(a, b), isAbove(b, a)],
  atan2: (_, a, b) => [over(b, squares(a, b)), minus(ZERO, over(a, squares(a, b)))],
  sqrt: (result) => [over(HALF, result)],
  abs: (_, a) => [call("sign", a)],
  sign: () => [ZERO],
  floor: () => [ZERO],
  exp: (result) => [result],
  log: (_, a) => [over(ONE, a)],
  log10: (_, a) => [over(constant(Math.LOG10E), a)],
  sin: (_, a) => [call("cos", a)],
  cos: (_, a) => [minus(ZERO, call("sin", a))],
  tan: (result) => [squares(ONE, result)],
  asin: (_, a) => [arcSlope(a)],
  acos: (_, a) => [minus(ZERO, arcSlope(a))],
  atan: (_, a) => [over(ONE, squares(ONE, a))],
  sinh: (_, a) => [call("cosh", a)],
  cosh: (_, a) => [call("sinh", a)],
  tanh: (result) => [minus(ONE, times(result, result))],
};

/** The derivative along x, y or z, by the chain rule. The expression must hold no derivative itself. */
export function derivative(root: Node, axis: number): Node {
  const slopes = new Map<Node, Node>();
  for (const node of inOrder([root])) {
    let slope = ZERO;
    if (node.kind === "field") slope = { ...node, axis };
    else if (node.kind === "coordinate" && node.axis === axis) slope = ONE;
    else if (node.kind === "call") {
      const partials = PARTIALS[node.name](node, node.args[0], node.args[1]);
      // An argument that does not vary must not bring in its partial, which may be undefined: log(a) in a^2.
      const terms = node.args.flatMap((arg, n) =>
        slopes.get(arg) === ZERO ? [] : [times(partials[n], slopes.get(arg) as Node)],
      );
      if (terms.length > 0) slope = sumOf(terms);
    }
    slopes.set(node, slope);
  }
  return slopes.get(root) as Node;
}
