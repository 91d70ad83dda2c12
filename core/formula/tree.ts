/** A scalar expression. Nodes may be shared, and hold no text that a user typed. */
export type Node =
  | { kind: "number"; value: number }
  | { kind: "coordinate"; axis: number }
  /**
   * A component of a stored field or, with an `axis`, its derivative along x, y or z. A field that is constant in each
   * cell may have a continuous reconstruction, in `smoothSlot`.
   */
  | { kind: "field"; slot: number; component: number; axis: number | null; smoothSlot?: number }
  /** The Jacobian determinant over its largest size in the element. */
  | { kind: "jacobian" }
  | { kind: "call"; name: Operation; args: Node[] };

export const OPERATIONS = {
  add: (a: number, b: number) => a + b,
  subtract: (a: number, b: number) => a - b,
  multiply: (a: number, b: number) => a * b,
  divide: (a: number, b: number) => a / b,
  pow: (a: number, b: number) => a ** b,
  min: (a: number, b: number) => Math.min(a, b),
  max: (a: number, b: number) => Math.max(a, b),
  atan2: (a: number, b: number) => Math.atan2(a, b),
  sqrt: Math.sqrt,
  abs: Math.abs,
  sign: Math.sign,
  floor: Math.floor,
  exp: Math.exp,
  log: Math.log,
  log10: Math.log10,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
} satisfies Record<string, (a: number, b: number) => number>;

export type Operation = keyof typeof OPERATIONS;

export const constant = (value: number): Node => ({ kind: "number", value });

/** An operation on constants is a constant. */
export function call(name: Operation, ...args: Node[]): Node {
  const values = args.flatMap((arg) => (arg.kind === "number" ? [arg.value] : []));
  return values.length === args.length
    ? constant(OPERATIONS[name](values[0], values[1]))
    : { kind: "call", name, args };
}

export const sumOf = (terms: Node[]): Node => terms.reduce((sum, term) => call("add", sum, term));
export const dotOf = (a: Node[], b: Node[]): Node => sumOf(a.map((term, n) => call("multiply", term, b[n])));
export const magnitudeOf = (vector: Node[]): Node => call("sqrt", dotOf(vector, vector));

/** Each node of some expressions once, after those that it uses. */
export function inOrder(roots: Node[]): Node[] {
  const seen = new Set<Node>();
  const visit = (node: Node): void => {
    if (seen.has(node)) return;
    if (node.kind === "call") node.args.forEach(visit);
    seen.add(node);
  };
  roots.forEach(visit);
  return [...seen];
}

/** The same expression, of the reconstructions of the fields that have one. */
export function smoothed(root: Node): Node {
  const copies = new Map<Node, Node>();
  for (const node of inOrder([root])) {
    if (node.kind === "field" && node.smoothSlot !== undefined) copies.set(node, { ...node, slot: node.smoothSlot });
    if (node.kind === "call" && node.args.some((arg) => copies.has(arg)))
      copies.set(node, { ...node, args: node.args.map((arg) => copies.get(arg) ?? arg) });
  }
  return copies.get(root) ?? root;
}

/** The stored fields that some expressions read. */
export const slotsOf = (roots: Node[]): number[] => [
  ...new Set(inOrder(roots).flatMap((node) => (node.kind === "field" ? [node.slot] : []))),
];

export const usesJacobian = (roots: Node[]): boolean => inOrder(roots).some(({ kind }) => kind === "jacobian");

/** Whether they depend on the cell behind a face, and not only on the face. */
export const needsCell = (roots: Node[]): boolean =>
  usesJacobian(roots) || inOrder(roots).some((node) => node.kind === "field" && node.axis !== null);

/** Whether they read nothing but the values of fields that have one in each cell. */
export const isConstantInCells = (roots: Node[], hasCellValues: (slot: number) => boolean): boolean =>
  inOrder(roots).every((node) =>
    node.kind === "field" ? node.axis === null && hasCellValues(node.slot) : ["call", "number"].includes(node.kind),
  );
