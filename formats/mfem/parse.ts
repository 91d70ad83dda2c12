import type { ReferenceName } from "../../core/mesh/model";
import { Scanner } from "../io/scanner";
import type { Bytes } from "../io/source";
import { quoted } from "../io/text";
import { readElementCount, readElements, type Elements } from "./elements";
import { FILE_END, readCoordinates, readGridFunction, type GridFunction } from "./grid-function";
import { readNcMesh } from "./nc-mesh";
import { VertexParents } from "./vertex-parents";

export interface MfemMesh {
  name: string;
  dimension: number;
  elements: Elements;
  boundary: Elements;
  vertexCount: number;
  nodes: GridFunction;
  referenceNames: ReferenceName[];
  warnings: string[];
}

/** What may come after a mesh that does not have its file to itself. */
interface Sequel {
  /** The words that end the nodes of a curved mesh. */
  end?: RegExp;
  numbersFollow?: boolean;
}

export const MESH_TITLE = /^MFEM\s+(\S+\s+){0,2}mesh\s+v/i;
export const QUOTE = 34;
const REFUSED: [RegExp, string][] = [
  [/NURBS/i, "NURBS meshes cannot be drawn truly; project it with Mesh::SetCurvature and save it again"],
  [/INLINE/i, "an inline mesh is only a recipe; save it with Mesh::Print"],
];

export const scannerOn = (name: string, bytes: Bytes): Scanner =>
  new Scanner(name, bytes, { comment: "#", punctuation: ":", glued: true });

/** A set that holds one attribute names it. */
function readSets(scanner: Scanner, keyword: string, dimension: number): ReferenceName[] {
  if (!scanner.accept(keyword)) return [];
  const count = scanner.integer();
  scanner.expectRoom(count, 4, "attribute sets");
  return Array.from({ length: count }).flatMap(() => {
    let name = scanner.peek() === QUOTE ? scanner.delimited({ escapes: true }) : scanner.word();
    // A colon ends a word, but not a name.
    while (scanner.accept(":")) name += `:${scanner.atNumber() ? "" : scanner.word()}`;
    const size = scanner.integer();
    scanner.expectRoom(size, 2, "attributes");
    const attributes = Array.from({ length: size }, () => scanner.integer());
    return name && size === 1 ? [{ dimension, reference: attributes[0], name }] : [];
  });
}

/** Versions 1.0 to 1.3, after the dimension. All list the finest elements; 1.1 adds how refinement made them. */
function readFlatMesh(scanner: Scanner, dimension: number, { end = FILE_END, numbersFollow }: Sequel) {
  scanner.expect("elements");
  const elements = readElements(scanner, readElementCount(scanner), dimension);
  const names = readSets(scanner, "attribute_sets", dimension);
  scanner.expect("boundary");
  const boundary = readElements(scanner, readElementCount(scanner), dimension - 1);
  const referenceNames = [...names, ...readSets(scanner, "bdr_attribute_sets", dimension - 1)];
  new VertexParents(scanner, false).refuseHanging(elements);
  if (scanner.accept("coarse_elements")) while (scanner.atNumber()) scanner.integer();
  scanner.expect("vertices");
  const vertexCount = scanner.withinLimit(scanner.integer(), "nodes");
  scanner.expectRoom(vertexCount, 2, "vertices");
  for (const { vertices } of [elements, boundary]) {
    const bad = vertices.items.find((vertex) => vertex >= vertexCount);
    if (bad !== undefined) scanner.fail(`an element uses vertex ${bad}, but the ${vertexCount} are numbered from 0`);
  }
  const mesh = { elements, boundary, vertexCount, referenceNames, warnings: [] as string[] };
  if (!scanner.atNumber()) {
    scanner.expect("nodes");
    return { ...mesh, nodes: readGridFunction(scanner, end) };
  }
  const nodes = readCoordinates(scanner, vertexCount);
  if (!numbersFollow && scanner.atNumber()) {
    // MFEM ignores further rows. Longer rows, though, would have shifted every vertex.
    const cause = `there are more coordinates than the ${vertexCount} vertices need`;
    if (!nodes.rowPerLine) scanner.fail(cause);
    mesh.warnings.push(`${scanner.name}: ${cause}; the rest are left out.`);
    while (scanner.atNumber()) scanner.skipWord();
  }
  return { ...mesh, nodes };
}

export function parseMesh(scanner: Scanner, sequel: Sequel = {}): MfemMesh {
  scanner.peek();
  const start = scanner.position;
  const title = scanner.line();
  if (!MESH_TITLE.test(title)) scanner.fail(`expected the title of an MFEM mesh, found ${quoted(title)}`, start);
  for (const [pattern, cause] of REFUSED) if (pattern.test(title)) scanner.fail(cause, start);
  scanner.expect("dimension");
  const dimension = scanner.integer();
  if (dimension < 1 || dimension > 3) scanner.fail(`the dimension is ${dimension}, not 1, 2 or 3`);
  const mesh = /\sNC\s/i.test(title)
    ? {
        ...readNcMesh(scanner, dimension, /v1\.1/i.test(title), sequel.end ?? FILE_END),
        referenceNames: [],
        warnings: [],
      }
    : readFlatMesh(scanner, dimension, sequel);
  if (mesh.nodes.components > 3) scanner.fail(`nodes have 1 to 3 coordinates, not ${mesh.nodes.components}`);
  return { name: scanner.name, dimension, ...mesh };
}
