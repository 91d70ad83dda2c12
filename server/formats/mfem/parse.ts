import { SHAPES, type PatchShape } from "../../../core/element/shapes";
import type { Lists, ReferenceName } from "../../../core/mesh/model";
import { ListsBuilder } from "../common/builders";
import { MAX_COMPONENTS } from "../common/components";
import { Growing } from "../../../core/growing";
import { Scanner } from "../io/scanner";
import type { Source } from "../io/source";
import { quoted } from "../io/text";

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

export interface GridFunction {
  collection: string;
  components: number;
  /** The components of each degree of freedom lie together. */
  values: Float64Array;
}

export interface MfemMesh {
  name: string;
  dimension: number;
  elements: Elements;
  boundary: Elements;
  vertexCount: number;
  /** Plain vertices are the nodes of the linear space. */
  nodes: GridFunction;
  referenceNames: ReferenceName[];
}

const SAVE_FOR_PARAVIEW = "save it with MFEM's ParaViewDataCollection";
const REFUSED: [RegExp, string][] = [
  [/NURBS/i, "NURBS meshes cannot be drawn truly; project it with Mesh::SetCurvature and save it again"],
  [/INLINE/i, "an inline mesh is only a recipe; save it with Mesh::Print"],
  [/ NC |v1\.1/i, `non-conforming meshes are not read; ${SAVE_FOR_PARAVIEW}`],
];

export const openText = (source: Source): Scanner => Scanner.open(source, { comment: "#", punctuation: ":" });

function readElements(scanner: Scanner, keyword: string, dimension: number): Elements {
  scanner.expect(keyword);
  const count = scanner.withinLimit(scanner.integer(), "elements");
  scanner.expectRoom(count, 6, "elements");
  const [geometries, attributes, vertices] = [new Uint8Array(count), new Int32Array(count), new ListsBuilder()];
  for (let element = 0; element < count; element++) {
    attributes[element] = scanner.integer();
    const geometry = scanner.integer();
    const shape = SHAPES[GEOMETRIES[geometry]] as (typeof SHAPES)[PatchShape] | undefined;
    if (shape?.dimension !== dimension) return scanner.fail(`${geometry} is not a geometry of dimension ${dimension}`);
    geometries[element] = geometry;
    if (element === 0) vertices.items.reserve(count * shape.corners.length);
    for (let n = 0; n < shape.corners.length; n++) {
      const vertex = scanner.integer();
      if (vertex >>> 0 !== vertex) scanner.fail(`${vertex} is not the number of a vertex`);
      vertices.items.push(vertex);
    }
    vertices.close();
  }
  return { count, geometries, attributes, vertices: vertices.finish() };
}

/** A set that holds one attribute names it. */
function readSets(scanner: Scanner, keyword: string, dimension: number): ReferenceName[] {
  if (scanner.peekWord().toLowerCase() !== keyword) return [];
  scanner.word();
  const count = scanner.integer();
  scanner.expectRoom(count, 4, "attribute sets");
  return Array.from({ length: count }).flatMap(() => {
    scanner.peek();
    const [, name, reference] = /^"(.*)"\s+1\s+(\d+)$/.exec(scanner.line()) ?? [];
    return name ? [{ dimension, reference: Number(reference), name }] : [];
  });
}

function interleaved(values: Float64Array, components: number): Float64Array {
  const count = values.length / components;
  const result = new Float64Array(values.length);
  for (let c = 0; c < components; c++)
    for (let n = 0; n < count; n++) result[n * components + c] = values[c * count + n];
  return result;
}

export function readGridFunction(scanner: Scanner): GridFunction {
  scanner.peek();
  const title = scanner.line();
  if (!/^(MFEM\s+)?FiniteElementSpace/i.test(title))
    scanner.fail(`expected FiniteElementSpace, found ${quoted(title)}`);
  const entry = <Value>(key: string, read: () => Value): Value => {
    scanner.expect(key);
    scanner.expect(":");
    return read();
  };
  const collection = entry("FiniteElementCollection", () => scanner.word());
  const components = entry("VDim", () => scanner.integer());
  if (components < 1 || components > MAX_COMPONENTS) scanner.fail(`a field cannot have ${components} components`);
  const ordering = entry("Ordering", () => scanner.integer());
  if (ordering !== 0 && ordering !== 1) scanner.fail(`Ordering is ${ordering}, not 0 or 1`);
  if (/^MFEM/i.test(title) && scanner.find("End:")) scanner.skipLine();
  const numbers = new Growing(Float64Array);
  while (scanner.peek() >= 0 && (scanner.atNumber() || !/^mfem_/i.test(scanner.peekWord())))
    numbers.push(scanner.real());
  if (numbers.length % components !== 0) {
    scanner.fail(`there are ${numbers.length} values for ${components} components; the file may be truncated`);
  }
  const values = numbers.finish();
  return {
    collection,
    components,
    values: ordering === 0 && components > 1 ? interleaved(values, components) : values,
  };
}

function readVertices(scanner: Scanner, count: number): GridFunction {
  if (!scanner.atNumber()) {
    scanner.expect("nodes");
    return readGridFunction(scanner);
  }
  const components = scanner.integer();
  if (components < 1 || components > 3) scanner.fail(`vertices have 1 to 3 coordinates, not ${components}`);
  const values = new Float64Array(count * components);
  for (let n = 0; n < values.length; n++) values[n] = scanner.real();
  if (scanner.atNumber()) scanner.fail(`there are more coordinates than the ${count} vertices need`);
  return { collection: "Linear", components, values };
}

export function parseMesh(source: Source): MfemMesh {
  const scanner = openText(source);
  scanner.peek();
  const start = scanner.position;
  const title = scanner.line();
  for (const [pattern, cause] of REFUSED) if (pattern.test(title)) scanner.fail(cause, start);
  scanner.expect("dimension");
  const dimension = scanner.integer();
  if (dimension < 1 || dimension > 3) scanner.fail(`the dimension is ${dimension}, not 1, 2 or 3`);
  const elements = readElements(scanner, "elements", dimension);
  const names = readSets(scanner, "attribute_sets", dimension);
  const boundary = readElements(scanner, "boundary", dimension - 1);
  const referenceNames = [...names, ...readSets(scanner, "bdr_attribute_sets", dimension - 1)];
  scanner.expect("vertices");
  const vertexCount = scanner.withinLimit(scanner.integer(), "nodes");
  scanner.expectRoom(vertexCount, 2, "vertices");
  for (const { vertices } of [elements, boundary]) {
    const bad = vertices.items.find((vertex) => vertex >= vertexCount);
    if (bad !== undefined) scanner.fail(`an element uses vertex ${bad}, but the ${vertexCount} are numbered from 0`);
  }
  const nodes = readVertices(scanner, vertexCount);
  if (nodes.components > 3) scanner.fail(`nodes have 1 to 3 coordinates, not ${nodes.components}`);
  return { name: source.name, dimension, elements, boundary, vertexCount, nodes, referenceNames };
}
