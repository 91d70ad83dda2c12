import { SHAPES, type PatchShape } from "../../core/element/shapes";
import type { GrowableArray } from "../../core/growable-array";
import type { Lists } from "../../core/mesh/model";
import { ListsBuilder } from "../common/builders";
import type { Scanner } from "../io/scanner";

/** The shapes by MFEM's numbers. */
export const GEOMETRIES: PatchShape[] = [
  "point",
  "edge",
  "triangle",
  "quadrilateral",
  "tetrahedron",
  "hexahedron",
  "prism",
  "pyramid",
];

export interface Elements {
  count: number;
  geometries: Uint8Array;
  attributes: Int32Array;
  vertices: Lists;
}

export const verticesAt = ({ vertices }: Elements, element: number, corners: readonly number[]): number[] =>
  corners.map((corner) => vertices.items[vertices.starts[element] + corner]);

export const listAt = ({ starts, items }: Lists, n: number): Uint32Array => items.subarray(starts[n], starts[n + 1]);

export function sidesOf(shape: PatchShape): number[][] {
  const { dimension, faces, edges } = SHAPES[shape];
  return dimension === 3 ? faces : dimension === 2 ? edges : [[0], [1]];
}

/** These elements, in this order. */
export function pickElements(elements: Elements, picked: Uint32Array): Elements {
  const vertices = new ListsBuilder();
  for (const element of picked) {
    for (const vertex of listAt(elements.vertices, element)) vertices.items.push(vertex);
    vertices.close();
  }
  return {
    count: picked.length,
    geometries: Uint8Array.from(picked, (element) => elements.geometries[element]),
    attributes: Int32Array.from(picked, (element) => elements.attributes[element]),
    vertices: vertices.finish(),
  };
}

export function cornerCount(scanner: Scanner, geometry: number, dimension: number): number {
  const shape = SHAPES[GEOMETRIES[geometry]] as (typeof SHAPES)[PatchShape] | undefined;
  if (shape?.dimension !== dimension) return scanner.fail(`${geometry} is not a geometry of dimension ${dimension}`);
  return shape.corners.length;
}

export function readIndices(
  scanner: Scanner,
  count: number,
  target: GrowableArray<Uint32Array>,
  what = "a vertex",
): void {
  for (let n = 0; n < count; n++) {
    const index = scanner.integer();
    if (index >>> 0 !== index) scanner.fail(`${index} is not the number of ${what}`);
    target.push(index);
  }
}

export function readElementCount(scanner: Scanner): number {
  const count = scanner.withinLimit(scanner.integer(), "elements");
  scanner.expectRoom(count, 6, "elements");
  return count;
}

export function readElements(scanner: Scanner, count: number, dimension: number): Elements {
  const [geometries, attributes, vertices] = [new Uint8Array(count), new Int32Array(count), new ListsBuilder()];
  for (let element = 0; element < count; element++) {
    attributes[element] = scanner.integer();
    const geometry = scanner.integer();
    const corners = cornerCount(scanner, geometry, dimension);
    geometries[element] = geometry;
    if (element === 0) vertices.items.reserve(count * corners);
    readIndices(scanner, corners, vertices.items);
    vertices.close();
  }
  return { count, geometries, attributes, vertices: vertices.finish() };
}
