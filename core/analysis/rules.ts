// How many points an integrand needs.
import { gaussRule } from "../element/gauss";
import { inOrder, type Node } from "../formula/tree";
import { memo } from "../memo";

/** On [0, 1]. */
export type Rule = [point: number, weight: number][];

const MAX_GAUSS_POINTS = 24;

/** Past some points, the interval is divided, since a kink in the integrand gains nothing from a higher order. */
export const ruleOf = memo((points: number): Rule => {
  const parts = Math.ceil(points / MAX_GAUSS_POINTS);
  const rule = gaussRule(Math.ceil(points / parts));
  return Array.from({ length: parts }, (_, part) =>
    rule.map(([t, weight]): Rule[0] => [(part + t) / parts, weight / parts]),
  ).flat();
});

/** The points with which a Gauss rule is exact for a degree, or null if one rule does not have that many. */
export function exactPoints(degree: number): number | null {
  const points = Math.ceil((degree + 1) / 2);
  return points <= MAX_GAUSS_POINTS ? points : null;
}

/** Returns the function that gives the degree of some expressions from that of their leaves: Infinity for no polynomial. */
export function degreeCounter(roots: Node[]): (leafDegree: (leaf: Node) => number) => number {
  const steps = inOrder(roots);
  return (leafDegree) => {
    const degrees = new Map<Node, number>();
    function degreeOf(node: Node): number {
      if (node.kind !== "call") return node.kind === "number" ? 0 : leafDegree(node);
      const [a, b = 0] = node.args.map((arg) => degrees.get(arg) as number);
      const [power] = node.args.slice(1).flatMap((arg) => (arg.kind === "number" ? [arg.value] : []));
      if (node.name === "add" || node.name === "subtract" || a + b === 0) return Math.max(a, b);
      if (node.name === "multiply" || (node.name === "divide" && b === 0)) return a + b;
      return node.name === "pow" && Number.isInteger(power) && power > 0 ? a * power : Infinity;
    }
    for (const node of steps) degrees.set(node, degreeOf(node));
    return Math.max(...roots.map((root) => degrees.get(root) as number));
  };
}
