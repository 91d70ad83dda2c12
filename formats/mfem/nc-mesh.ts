import { GrowableArray } from "../../core/growable-array";
import { indexTags, type TagIndex } from "../common/tag-index";
import type { Scanner } from "../io/scanner";
import {
  GEOMETRIES,
  listAt,
  pickElements,
  readElementCount,
  readElements,
  readIndices,
  sidesOf,
  verticesAt,
  type Elements,
} from "./elements";
import { readCoordinates, readGridFunction, type GridFunction } from "./grid-function";
import { leavesOf, readTree } from "./refinement-tree";
import { VertexParents } from "./vertex-parents";

/** Far more halvings than float64 can tell apart, so a longer line of parents is a loop. */
const MAX_GENERATIONS = 1000;

/** The file's number of each vertex, in MFEM's order: those of the coarse mesh rising, then the rest as they are used. */
function vertexOrder({ vertices: { items } }: Elements, parents: VertexParents): Float64Array {
  const firstUse = indexTags([{ count: items.length, numbers: Float64Array.from(items) }]);
  const used = items.filter((vertex, at) => firstUse(vertex) === at);
  const coarse = used.filter((vertex) => parents.rowOf(vertex) < 0).sort();
  const order = new Float64Array(used.length);
  order.set(coarse);
  order.set(
    used.filter((vertex) => parents.rowOf(vertex) >= 0),
    coarse.length,
  );
  return order;
}

function renumber(scanner: Scanner, { vertices: { items } }: Elements, indexOf: TagIndex): void {
  items.forEach((vertex, at) => {
    if (indexOf(vertex) < 0) scanner.fail(`the boundary uses vertex ${vertex}, which no element has`);
    items[at] = indexOf(vertex);
  });
}

/** A rank's file also lists the boundary of its neighbours' elements. */
function ownBoundary(boundary: Elements, elements: Elements): Elements {
  const keyOf = (vertices: ArrayLike<number>) => Uint32Array.from(vertices).sort().join();
  const keys = Array.from({ length: boundary.count }, (_, n) => keyOf(listAt(boundary.vertices, n)));
  const foreign = new Set(keys);
  for (let element = 0; element < elements.count; element++) {
    const sides = sidesOf(GEOMETRIES[elements.geometries[element]]);
    for (const side of sides) foreign.delete(keyOf(verticesAt(elements, element, side)));
  }
  return pickElements(
    boundary,
    Uint32Array.from(keys.keys()).filter((n) => !foreign.has(keys[n])),
  );
}

/** The file places only the vertices of the coarse mesh. */
function readPlaces(scanner: Scanner, order: Float64Array, parents: VertexParents): GridFunction {
  const count = scanner.withinLimit(scanner.integer(), "nodes");
  scanner.expectRoom(count, 2, "vertices");
  if (count === 0 && order.length === 0) return { collection: "Linear", components: 1, values: new Float64Array(0) };
  const { collection, components, values: coarse } = readCoordinates(scanner, count);
  if (scanner.atNumber()) scanner.fail(`there are more coordinates than the ${count} vertices need`);
  const [derived, isKnown] = [
    new Float64Array(parents.fractions.length * components),
    new Uint8Array(parents.fractions.length),
  ];
  const placeOf = (vertex: number, generation: number): Float64Array => {
    const row = parents.rowOf(vertex);
    if (row < 0 && vertex >= count) scanner.fail(`vertex ${vertex} has neither coordinates nor parents`);
    if (row < 0) return coarse.subarray(vertex * components, (vertex + 1) * components);
    const place = derived.subarray(row * components, (row + 1) * components);
    if (isKnown[row]) return place;
    if (generation > MAX_GENERATIONS) scanner.fail(`the parents of vertex ${vertex} lead to no coarse vertex`);
    const [low, high] = parents.parentsAt(row).map((parent) => placeOf(parent, generation + 1));
    const fraction = parents.fractions[row];
    for (let axis = 0; axis < components; axis++) place[axis] = (1 - fraction) * low[axis] + fraction * high[axis];
    isKnown[row] = 1;
    return place;
  };
  const values = new Float64Array(order.length * components);
  order.forEach((vertex, n) => values.set(placeOf(vertex, 0), n * components));
  return { collection, components, values };
}

/** An "MFEM NC mesh" after its dimension, as the conforming mesh that its leaves make. */
export function readNcMesh(scanner: Scanner, dimension: number, hasFractions: boolean, end: RegExp) {
  const rank = scanner.accept("rank") ? scanner.integer() : 0;
  if (scanner.accept("sfc_version") && scanner.integer() !== 0) scanner.fail("only sfc_version 0 is read");
  scanner.expect("elements");
  const tree = readTree(scanner, dimension);
  const listed = readElements(scanner, scanner.accept("boundary") ? readElementCount(scanner) : 0, dimension - 1);
  const parents = new VertexParents(scanner, hasFractions);
  const rootStates = new GrowableArray(Uint32Array);
  if (scanner.accept("root_state")) readIndices(scanner, scanner.integer(), rootStates, "a state");
  const leaves = leavesOf(scanner, tree, rootStates.finish());
  const elements = pickElements(
    tree,
    leaves.filter((leaf) => tree.ranks[leaf] === rank),
  );
  parents.refuseHanging(elements);
  const boundary = elements.count < leaves.length ? ownBoundary(listed, elements) : listed;
  const order = vertexOrder(elements, parents);
  const indexOf = indexTags([{ count: order.length, numbers: order }]);
  for (const list of [elements, boundary]) renumber(scanner, list, indexOf);
  const isCurved = scanner.accept("nodes");
  if (!isCurved) scanner.expect("coordinates");
  const nodes = isCurved ? readGridFunction(scanner, end) : readPlaces(scanner, order, parents);
  return { elements, boundary, vertexCount: order.length, nodes };
}
