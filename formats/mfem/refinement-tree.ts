import { GrowableArray } from "../../core/growable-array";
import { ListsBuilder } from "../common/builders";
import type { Scanner } from "../io/scanner";
import { GEOMETRIES, cornerCount, listAt, readElementCount, readIndices, type Elements } from "./elements";
import { hilbertTurns } from "./hilbert";

const UNUSED = -1;

/** Every element that refinement went through. A refined one lists its children in place of vertices. */
export interface Tree extends Elements {
  ranks: Int32Array;
  /** One bit for each axis that is split, 0 for a leaf, or `UNUSED`. */
  splits: Int32Array;
  position: number;
}

export function readTree(scanner: Scanner, dimension: number): Tree {
  const count = readElementCount(scanner);
  const { position } = scanner;
  const [ranks, attributes, splits] = [0, 1, 2].map(() => new Int32Array(count));
  const [geometries, lists] = [new Uint8Array(count), new ListsBuilder()];
  for (let element = 0; element < count; element++) {
    ranks[element] = scanner.integer();
    attributes[element] = scanner.integer();
    const geometry = scanner.integer();
    if (geometry < 0) splits[element] = UNUSED;
    else {
      const [corners, split] = [cornerCount(scanner, geometry, dimension), scanner.integer()];
      if (split < 0 || split > 7) scanner.fail(`${split} is not a type of refinement`);
      [geometries[element], splits[element]] = [geometry, split];
      const children = 2 ** ((split & 1) + ((split >> 1) & 1) + (split >> 2));
      if (split === 0) readIndices(scanner, corners, lists.items);
      else readIndices(scanner, children, lists.items, "an element");
    }
    lists.close();
  }
  return { count, geometries, attributes, vertices: lists.finish(), ranks, splits, position };
}

/** The leaves in the order that MFEM numbers them, and so lists their values: from each root, along Hilbert's curve. */
export function leavesOf(scanner: Scanner, tree: Tree, rootStates: Uint32Array): Uint32Array {
  const { count, splits, geometries, vertices, position } = tree;
  const isChild = new Uint8Array(count);
  for (let element = 0; element < count; element++) {
    for (const child of splits[element] > 0 ? listAt(vertices, element) : []) {
      if (child >= count || isChild[child] || splits[child] === UNUSED) {
        scanner.fail(`element ${element} has the child ${child}, which is missing or has another parent`, position);
      }
      isChild[child] = 1;
    }
  }
  const leaves = new GrowableArray(Uint32Array);
  let unseen = splits.filter((split) => split !== UNUSED).length;
  for (let root = 0; root < count && !isChild[root] && splits[root] !== UNUSED; root++) {
    const stack = [{ element: root, state: rootStates[root] ?? 0 }];
    for (let top; (top = stack.pop()); unseen--) {
      const { element, state } = top;
      const [shape, split] = [GEOMETRIES[geometries[element]], splits[element]];
      if (split === 0) leaves.push(element);
      const own = split === 0 ? [] : [...listAt(vertices, element)];
      const dimension = shape === "quadrilateral" && split === 3 ? 2 : shape === "hexahedron" && split === 7 ? 3 : null;
      const turn = dimension
        ? (hilbertTurns(dimension)[state] ?? scanner.fail(`${state} is not a root_state of a ${shape}`, position))
        : own.map((_, child) => ({ child, state }));
      for (const next of turn.toReversed()) stack.push({ element: own[next.child], state: next.state });
    }
  }
  if (unseen > 0) scanner.fail(`${unseen} elements do not descend from the roots that the list starts with`, position);
  return leaves.finish();
}
