import { coefficientCount } from "../../core/element/lattice";
import { SHAPES, type PatchShape } from "../../core/element/shapes";
import { listed } from "../../core/wording";
import { Faults } from "../io/faults";
import { Scanner } from "../io/scanner";
import { readStart, type Source } from "../io/source";
import { BinaryStream, binaryHeaderOf } from "./binary-stream";
import { isHint, type Keyword } from "./keywords";
import type { GmfStream, Rows } from "./stream";
import { TextStream } from "./text-stream";

export interface Located {
  keyword: Keyword;
  position: number;
}

export interface Table<Values> extends Located, Rows<Values> {}

export type PlainTable = Table<Float64Array | Int32Array>;

export interface Solution extends Table<Float64Array> {
  /** 1 scalar, 2 vector, 3 symmetric matrix, 4 full matrix. */
  types: number[];
  /** Value sets in each row. */
  nodes: number;
}

/** The blocks of one file, not yet interpreted. */
export interface GmfFile {
  scanner: Scanner;
  dimension: number;
  bezier: boolean;
  time?: number;
  vertices?: Table<Float64Array>;
  elements: Table<Uint32Array>[];
  solutions: Solution[];
  /** Orderings, node positions, polygon lists and the like, by the name of their keyword. */
  tables: Map<string, PlainTable>;
  /** By "code:number". */
  strings: Map<string, string>;
  warnings: string[];
}

const MAX_FIELDS = 1000;
const MAX_INDEX = 2 ** 32 - 1;

export const componentsOf = (type: number, dimension: number): number =>
  [1, dimension, (dimension * (dimension + 1)) / 2, dimension * dimension][type - 1];

/** Simplices and prisms name a point by weights, one more than their dimension. */
const usesWeights = (shape: PatchShape) => shape === "triangle" || shape === "tetrahedron" || shape === "prism";

export function openStream(source: Source): GmfStream {
  const scanner = Scanner.open(source, { comment: "#", glued: true });
  const header = binaryHeaderOf(readStart(scanner.bytes, 8));
  if (!header) return new TextStream(scanner);
  scanner.littleEndian = header.littleEndian;
  return new BinaryStream(scanner, header.version);
}

function readVertices(stream: GmfStream, file: GmfFile, block: Located): void {
  const { scanner } = stream;
  if (file.vertices) scanner.fail("the file has a second block of Vertices");
  if (file.dimension === 0) scanner.fail("Dimension must come before Vertices");
  const count = scanner.withinLimit(stream.integer(), "nodes");
  stream.expectRoom(count, 0, file.dimension, "Vertices");
  const numbers = stream.rowWidth(count, file.dimension + 1, "Vertices");
  if (numbers === 4 && file.dimension === 2)
    file.warnings.push(`${scanner.name}: Dimension is 2, but z is given and kept.`);
  else if (numbers !== file.dimension + 1) {
    scanner.fail(`Vertices has rows of ${numbers} numbers, not ${file.dimension} coordinates and a reference`);
  }
  const [values, references] = [new Float64Array(3 * count), new Int32Array(count)];
  file.vertices = { ...block, count, width: numbers - 1, values, references };
  stream.readReals(file.vertices, 3);
}

function readElements(stream: GmfStream, file: GmfFile, block: Located, shape: PatchShape, degree: number): void {
  const { name } = block.keyword;
  const count = stream.scanner.withinLimit(stream.integer(), "elements");
  stream.expectRoom(count, coefficientCount(shape, degree), 0, name);
  const width = stream.rowWidth(count, coefficientCount(shape, degree) + 1, name) - 1;
  if (width < SHAPES[shape].corners.length) stream.scanner.fail(`the rows of ${name} lack a vertex or their reference`);
  const table = { ...block, count, width, values: new Uint32Array(count * width), references: new Int32Array(count) };
  stream.readIndices(table, file.vertices?.count ?? MAX_INDEX, name);
  if (count > 0) file.elements.push(table);
}

function readSolution(stream: GmfStream, file: GmfFile, block: Located): void {
  const { scanner } = stream;
  const { name, role } = block.keyword;
  if (file.dimension === 0) scanner.fail(`Dimension must come before ${name}`);
  const count = stream.integer();
  if (count === 0 && !stream.hasNumber()) return;
  const fields = stream.headerInteger();
  if (fields < 1 || fields > MAX_FIELDS)
    scanner.fail(`${name} announces ${fields} fields; 1 to ${MAX_FIELDS} are read`);
  const types = Array.from({ length: fields }, stream.headerInteger);
  const odd = types.find((type) => type < 1 || type > 4);
  if (odd !== undefined) scanner.fail(`${odd} is not a field type: 1 is a scalar, 2 a vector, 3 and 4 are matrices`);
  // The degree is skipped: programs disagree on it, and the node count implies it.
  const nodes = role === "highOrderSolution" ? [stream.headerInteger(), stream.headerInteger()][1] : 1;
  if (nodes < 1) scanner.fail(`${name} announces ${nodes} nodes for each element`);
  const width = nodes * types.reduce((sum, type) => sum + componentsOf(type, file.dimension), 0);
  stream.expectRoom(count, 0, width, name);
  const solution = { ...block, count, width, types, nodes, values: new Float64Array(count * width) };
  stream.readReals(solution, width);
  stream.endBlock(name);
  if (count > 0) file.solutions.push(solution);
}

/** The shape of a block of plain numbers, or null for another kind of block. Without a count, it has no count line. */
function tableShape({ name, role, shape }: Keyword): { width: number; real?: boolean; count?: number } | null {
  if (/^(BoundaryPolygon|InnerPolygon|Polyhedra)Headers$/.test(name)) return { width: 2 };
  if (/^(BoundaryPolygonVertices|InnerPolygonVertices|PolyhedraFaces)$/.test(name)) return { width: 1 };
  if (name === "Polygons" || name === "Polyhedra") return { width: name === "Polygons" ? 9 : 33 };
  if (!shape) return null;
  const { dimension, corners } = SHAPES[shape];
  if (role === "ordering") return { width: dimension + (usesWeights(shape) ? 1 : 0) };
  if (role === "positions") return { width: dimension + (usesWeights(shape) || shape === "edge" ? 1 : 0), real: true };
  if (role === "referenceElement") return { width: dimension, real: true, count: corners.length };
  return role === "solutionIndices" ? { width: corners.length } : null;
}

function readTable(stream: GmfStream, file: GmfFile, block: Located): boolean {
  const shape = tableShape(block.keyword);
  if (!shape) return false;
  const { name } = block.keyword;
  const { width, real } = shape;
  // libMeshb writes Polygons without a count, other programs with one.
  const uncounted = name === "Polygons" && stream.integersLeft() % width === 0;
  const count = shape.count ?? (uncounted ? stream.integersLeft() / width : stream.integer());
  stream.expectRoom(count, real ? 0 : width, real ? width : 0, name);
  const values = real ? Float64Array.from({ length: count * width }, stream.real) : new Int32Array(count * width);
  if (values instanceof Int32Array) stream.readIntegers(values);
  if (file.tables.has(name)) stream.scanner.fail(`the file has a second block of ${name}`, block.position);
  if (count > 0) file.tables.set(name, { ...block, count, width, values });
  return true;
}

const isSolution = ({ code, name, role }: Keyword): boolean =>
  code > 0 && /^(D|HO)?SolAt/.test(name) && role !== "positions";

/** False when the keyword is not one that is read. */
function readBlock(stream: GmfStream, file: GmfFile, block: Located): boolean {
  const { name, role, shape, degree } = block.keyword;
  if (role === "elements" && shape && degree) readElements(stream, file, block, shape, degree);
  else if (name === "Vertices") readVertices(stream, file, block);
  else if (name === "MeshVersionFormatted") stream.headerInteger();
  else if (name === "FloatingPointPrecision") stream.setPrecision(stream.headerInteger());
  else if (name === "Dimension") {
    const dimension = stream.headerInteger();
    if (dimension < 1 || dimension > 3) stream.scanner.fail(`Dimension is ${dimension}, not 1, 2 or 3`);
    if (file.dimension > 0 && dimension !== file.dimension) stream.scanner.fail("the file states two dimensions");
    file.dimension = dimension;
  } else if (name === "BezierBasis") {
    // Metris writes the keyword alone.
    file.bezier = !stream.hasNumber() || stream.integer() !== 0;
  } else if (name === "ReferenceStrings" || name === "Comments") {
    const count = stream.integer();
    stream.expectRoom(count, 0, 1, name);
    for (let row = 0; row < count && stream.scanner.remaining > 0; row++) {
      if (name === "ReferenceStrings") file.strings.set(`${stream.integer()}:${stream.integer()}`, stream.text());
      else if (!stream.scanner.binary && stream.scanner.peek() >= 0) stream.scanner.skipLine();
    }
    return true;
  } else if (name === "Time") {
    if (!stream.scanner.binary && stream.hasNumber()) file.time = stream.real();
    return true;
  } else if (!readTable(stream, file, block)) return isHint(block.keyword);
  stream.endBlock(name);
  return true;
}

/** Bamg may put the outline that it meshed inside the file, as a whole file of its own with an End. */
function skipGeometry(stream: GmfStream): void {
  const start = stream.scanner.position;
  const isInside = stream.scanner.word() === '""';
  let keyword = isInside ? stream.nextKeyword() : null;
  if (keyword?.name !== "MeshVersionFormatted" && keyword?.name !== "Dimension") return stream.scanner.seek(start);
  while (keyword && keyword.name !== "End") keyword = stream.nextKeyword();
}

export function parseGmf(source: Source): GmfFile {
  const stream = openStream(source);
  const { scanner } = stream;
  const file: GmfFile = {
    scanner,
    dimension: 0,
    bezier: false,
    elements: [],
    solutions: [],
    tables: new Map(),
    strings: new Map(),
    warnings: [],
  };
  const [seen, skipped, faults] = [new Set<string>(), new Set<string>(), new Faults()];
  const read = (keyword: Keyword) => {
    const block = { keyword, position: scanner.position };
    if (keyword.code > 0) seen.add(keyword.name);
    if (isSolution(keyword)) {
      const before = faults.errors.length;
      faults.attempt(() => readSolution(stream, file, block));
      // A block that is too short has run into the next keyword.
      if (faults.errors.length > before) scanner.seek(block.position);
    } else if (!readBlock(stream, file, block)) skipped.add(keyword.name.slice(0, 60));
    if (keyword.name === "Geometry") skipGeometry(stream);
    // Only a mesh is worth showing without one of its solutions.
    if (!file.vertices) faults.throwFirst();
  };
  let keyword = stream.nextKeyword();
  for (; keyword && keyword.name !== "End"; keyword = stream.nextKeyword()) read(keyword);
  // In text, libMeshb also finds the blocks that were appended after End. Other words there are taken for notes.
  faults.attempt(() => {
    for (let late; !scanner.binary && (late = stream.nextKeyword());) {
      if (late.code < 0 || late.name === "End" || !stream.hasNumber()) continue;
      if (seen.has(late.name)) scanner.fail(`${late.name} comes again after End, so the rest is not read`);
      read(late);
    }
  });
  file.warnings.push(...stream.warnings, ...faults.warnings("A block"));
  // Text files often lack End, binary ones hardly ever.
  if (!keyword && scanner.binary) file.warnings.push(`${source.name} has no End; it may be truncated.`);
  if (skipped.size > 0)
    file.warnings.push(`${source.name}: skipped blocks that are not read: ${listed([...skipped])}.`);
  return file;
}
