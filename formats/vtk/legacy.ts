import type { Lists } from "../../core/mesh/model";
import { ListsBuilder } from "../common/builders";
import type { Source } from "../io/source";
import { quoted } from "../io/text";
import { CELL } from "./cell-types";
import {
  DEFAULT_NAMES,
  POLYDATA_TYPES,
  checkedLists,
  polyDataCells,
  unpackFaces,
  type DataArray,
  type Grid,
} from "./grid";
import { LegacyArrays, splitType, unescaped } from "./legacy-arrays";
import { VtkScanner } from "./scanner";

const POLYDATA_KEYWORDS = new Map([
  ["VERTICES", POLYDATA_TYPES.vertices],
  ["LINES", POLYDATA_TYPES.lines],
  ["POLYGONS", POLYDATA_TYPES.polygons],
  ["TRIANGLE_STRIPS", POLYDATA_TYPES.strips],
]);

/** The attributes that are a name and a type, with their components. */
const ATTRIBUTES = new Map(
  Object.entries({ VECTORS: 3, NORMALS: 3, TENSORS: 9, TENSORS6: 6, GLOBAL_IDS: 1, PEDIGREE_IDS: 1, EDGE_FLAGS: 1 }),
);

/** The longest first, since a word is told by how it starts. */
const KEYWORDS = [
  ...POLYDATA_KEYWORDS.keys(),
  ...ATTRIBUTES.keys(),
  ..."POINTS CELLS CELL_TYPES POINT_DATA CELL_DATA SCALARS COLOR_SCALARS LOOKUP_TABLE TEXTURE_COORDINATES FIELD".split(
    " ",
  ),
].sort((a, b) => b.length - a.length);

export const structuredData = (type: string): string =>
  `VTK datasets of type ${quoted(type)} are not read; save the data as an unstructured grid (.vtu)`;

class LegacyReader {
  private readonly scanner: VtkScanner;
  private readonly arrays: LegacyArrays;
  private readonly grid: Grid;
  private readonly lists = new Map<string, Lists>();
  /** Where attributes go. Those before POINT_DATA and CELL_DATA are about the dataset as a whole. */
  private target: { arrays: DataArray[]; count: number } = { arrays: [], count: 0 };

  constructor(source: Source) {
    const scanner = (this.scanner = VtkScanner.open(source));
    this.arrays = new LegacyArrays(scanner);
    scanner.peek();
    const [, major = 0, minor = 0] = /(\d+)\.(\d+)/.exec(scanner.line())?.map(Number) ?? [];
    // The title may be empty, or even missing.
    const isMode = (line: string) => /^(ascii|binary)$/i.test(line);
    scanner.peek();
    const title = scanner.line();
    const mode = isMode(title) && !isMode(scanner.peekWord()) ? title : scanner.word();
    if (!/^(ascii|binary)/i.test(mode)) scanner.fail(`expected ASCII or BINARY, found ${quoted(mode)}`);
    scanner.expect("DATASET");
    const type = scanner.word();
    if (!/^(UNSTRUCTURED_GRID|POLYDATA)/i.test(type)) scanner.fail(structuredData(type));
    scanner.binary = /^binary/i.test(mode);
    this.grid = {
      file: source.name,
      points: new Float64Array(),
      types: new Uint32Array(),
      cells: new ListsBuilder().finish(),
      pointData: [],
      cellData: [],
      ...DEFAULT_NAMES,
      oldHexahedra: major < 5 || (major === 5 && minor < 1),
      warnings: [],
    };
  }

  /** Version 5.1 has offsets and points in two arrays; before, each cell is its count and then its points. */
  private readLists(keyword: string): Lists {
    const { scanner, arrays } = this;
    const [count, size] = [scanner.withinLimit(scanner.integer(), "elements"), scanner.integer()];
    const start = scanner.position;
    if (this.comesNext("OFFSETS")) {
      const part = (name: string, length: number) => {
        scanner.expect(name);
        const numbers = arrays.read(Uint32Array, length, scanner.word());
        arrays.metadata(1);
        return numbers;
      };
      const [starts, items] = [part("OFFSETS", count), part("CONNECTIVITY", size)];
      return (
        checkedLists(count > 0 ? starts : new Uint32Array(1), items) ??
        scanner.fail(`the OFFSETS of ${keyword} must rise and stay within its CONNECTIVITY`, start)
      );
    }
    const stream = arrays.read(Uint32Array, size, "int");
    const misfit = () =>
      scanner.fail(`${keyword} announces ${count} cells in ${size} numbers, but its counts differ`, start);
    if (count < 0 || count > size) misfit();
    const starts = new Uint32Array(count + 1);
    let [from, to] = [0, 0];
    for (let cell = 1; cell <= count; cell++) {
      const end = from + 1 + stream[from];
      if (!(end <= size)) misfit();
      for (from++; from < end;) stream[to++] = stream[from++];
      starts[cell] = to;
    }
    return from === size ? { starts, items: stream.subarray(0, to) } : misfit();
  }

  /** Looks ahead without moving, and without taking binary data for a word. */
  private comesNext(keyword: string): boolean {
    return this.scanner.upcoming().toUpperCase().startsWith(keyword);
  }

  /** The next keyword, or "" at the end. As in VTK, its word may go on; digits there are its count. */
  private keyword(): string {
    const { scanner } = this;
    while (this.comesNext("#")) {
      scanner.peek();
      scanner.skipLine();
    }
    const word = scanner.wholeWord();
    const keyword = KEYWORDS.find((known) => word.toUpperCase().startsWith(known));
    if (!keyword) return word === "" ? "" : scanner.fail(`expected a keyword of VTK, found ${quoted(word)}`);
    if (/^\d\w*$/.test(word.slice(keyword.length))) scanner.seek(scanner.position - (word.length - keyword.length));
    return keyword;
  }

  private addArray(name: string, components: number, type: string, tuples = this.target.count): DataArray | null {
    if (components < 1) this.scanner.fail(`the array ${quoted(name)} has ${components} components`);
    if (/^(utf8_)?string$/i.test(type)) {
      this.arrays.skipStrings(components * tuples);
      this.arrays.metadata(components);
      if (this.target.count > 0)
        this.grid.warnings.push(`${this.grid.file}: the array "${name}" is left out: it is text.`);
      return null;
    }
    const values = this.arrays.read(Float64Array, components * tuples, type);
    const array = { name: unescaped(name), components, values, ...this.arrays.metadata(components) };
    this.target.arrays.push(array);
    return array;
  }

  /** The count of components may be glued to the type, follow it, or stand on the next line before LOOKUP_TABLE. */
  private readScalars(): void {
    const { scanner } = this;
    const [name, type] = [scanner.wholeWord(), scanner.word()];
    const isStated =
      (!scanner.atLineEnd() && !this.comesNext("LOOKUP_TABLE")) || /^\d+\s*LOOKUP_TABLE/i.test(scanner.upcoming());
    const glued = Number(/^[2-4]$/.exec(splitType(type).rest)?.[0] ?? 1);
    const components = isStated ? scanner.integer() : scanner.binary ? glued : 1;
    if (this.comesNext("LOOKUP_TABLE")) {
      scanner.word();
      scanner.wholeWord();
    }
    const array = this.addArray(name, components, type);
    // In text, the numbers themselves tell `float4` for four components from `float4` for four bytes.
    if (!array || isStated || components === glued || !scanner.atNumber()) return;
    const rest = this.arrays.read(Float64Array, (glued - 1) * array.values.length, type);
    const values = new Float64Array(glued * array.values.length);
    values.set(array.values);
    values.set(rest, array.values.length);
    Object.assign(array, { components: glued, values, ...this.arrays.metadata(glued) });
  }

  private readAttribute(keyword: string): void {
    const { scanner } = this;
    const colourType = scanner.binary ? "unsigned_char" : "float";
    if (keyword === "SCALARS") return this.readScalars();
    const name = scanner.wholeWord();
    if (ATTRIBUTES.has(keyword)) this.addArray(name, ATTRIBUTES.get(keyword) as number, scanner.word());
    else if (keyword === "TEXTURE_COORDINATES") this.addArray(name, scanner.integer(), scanner.word());
    else if (keyword === "LOOKUP_TABLE") this.arrays.read(Float64Array, 4 * scanner.integer(), colourType);
    else if (keyword === "COLOR_SCALARS") {
      const array = this.addArray(name, scanner.integer(), colourType);
      if (array && scanner.binary) array.values = array.values.map((value) => value / 255);
    } else {
      for (let left = scanner.integer(); left > 0; left--) {
        const arrayName = scanner.wholeWord();
        if (arrayName === "NULL_ARRAY") continue;
        const [components, tuples] = [scanner.integer(), scanner.integer()];
        this.addArray(arrayName, components, scanner.word(), tuples);
      }
    }
  }

  /** From the field data that opens the dataset. */
  readTime(): number | null {
    while (this.comesNext("FIELD")) this.readAttribute(this.keyword());
    const time = this.target.arrays.find(({ name }) => /^time(value)?$/i.test(name))?.values[0] ?? NaN;
    return Number.isFinite(time) ? time : null;
  }

  read(): Grid {
    const { scanner, arrays, grid } = this;
    for (let keyword = this.keyword(); keyword !== ""; keyword = this.keyword()) {
      if (keyword === "CELLS" || POLYDATA_KEYWORDS.has(keyword)) this.lists.set(keyword, this.readLists(keyword));
      else if (keyword === "CELL_TYPES") grid.types = arrays.read(Uint32Array, scanner.integer(), "int");
      else if (keyword === "POINT_DATA") this.target = { arrays: grid.pointData, count: scanner.integer() };
      else if (keyword === "CELL_DATA") this.target = { arrays: grid.cellData, count: scanner.integer() };
      else if (keyword === "POINTS") {
        grid.points = arrays.read(Float64Array, 3 * scanner.withinLimit(scanner.integer(), "nodes"), scanner.word());
        arrays.metadata(3);
      } else this.readAttribute(keyword);
    }
    const cells = this.lists.get("CELLS");
    if (cells) return this.withPolyhedra(cells);
    if (grid.types.length > 0) scanner.fail("there are CELL_TYPES but no CELLS");
    const kinds = [...POLYDATA_KEYWORDS].flatMap(([keyword, type]) => {
      const lists = this.lists.get(keyword);
      return lists ? [{ type, lists }] : [];
    });
    return { ...grid, ...polyDataCells(kinds) };
  }

  /** A polyhedron has its faces where another cell has its points. */
  private withPolyhedra(cells: Lists): Grid {
    const { grid } = this;
    const { starts, items } = cells;
    if (!grid.types.includes(CELL.polyhedron) || grid.types.length !== starts.length - 1) return { ...grid, cells };
    const isPolyhedron = (cell: number) => grid.types[cell] === CELL.polyhedron;
    const polyhedra = unpackFaces(items, grid.types.length, (cell) =>
      isPolyhedron(cell) ? [starts[cell], starts[cell + 1]] : null,
    );
    if (!polyhedra) return this.scanner.fail("the counts of faces and points of a polyhedron do not fit its length");
    // What is left there are counts, which must not be checked as points.
    for (let cell = 0; cell < grid.types.length; cell++)
      if (isPolyhedron(cell)) items.fill(0, starts[cell], starts[cell + 1]);
    return { ...grid, cells, polyhedra };
  }
}

export const readLegacy = (source: Source): Grid => new LegacyReader(source).read();
export const legacyTime = (source: Source): number | null => new LegacyReader(source).readTime();
