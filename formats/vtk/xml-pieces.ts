import { countFault } from "../../core/mesh/limits";
import type { Lists } from "../../core/mesh/model";
import { MAX_COMPONENTS } from "../common/components";
import { NO_INDEX } from "../io/binary-numbers";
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
import { childrenNamed, shortText, type XmlElement, type XmlFile } from "./xml";
import { ArrayReader, numberTypeOf } from "./xml-arrays";

const POLYDATA_TAGS = {
  Verts: POLYDATA_TYPES.vertices,
  Lines: POLYDATA_TYPES.lines,
  Polys: POLYDATA_TYPES.polygons,
  Strips: POLYDATA_TYPES.strips,
};

const arraysIn = (element?: XmlElement): XmlElement[] =>
  element?.children.filter(({ name }) => name === "DataArray" || name === "Array") ?? [];
const arrayNamed = (element: XmlElement | undefined, name: string) =>
  arraysIn(element).find(({ attributes }) => attributes.Name === name);

class PieceReader {
  private readonly warnings: string[] = [];

  constructor(
    private readonly file: XmlFile,
    private readonly arrays: ArrayReader,
    private readonly piece: XmlElement,
  ) {}

  private fail(cause: string, element = this.piece): never {
    this.file.scanner.binary = false;
    return this.file.scanner.fail(cause, element.position);
  }

  private child = (name: string): XmlElement | undefined => childrenNamed(this.piece, name)[0];

  private count(element: XmlElement, attribute: string, fallback: number): number {
    const text = element.attributes[attribute]?.trim();
    if (!text) return fallback;
    // VTK reads a count up to its last digit, so 4.0 and 4L are both 4.
    const [, digits] = /^\+?(\d{1,15})(?:\.0*|[a-z\s]+)?$/i.exec(text) ?? [];
    return digits ? Number(digits) : this.fail(`${attribute} is ${quoted(text)}, which is not a count`, element);
  }

  /** VTK reads as many numbers as it needs. */
  private upTo<Items extends Float64Array | Uint32Array>(values: Items, count: number, name: string): Items {
    if (values.length > count)
      this.warnings.push(
        `${this.file.scanner.name}: only the first ${count} of the ${values.length} numbers in "${name}" are used.`,
      );
    return values.subarray(0, count) as Items;
  }

  private async indices(parent: XmlElement | undefined, name: string, count?: number): Promise<Uint32Array> {
    const element = arrayNamed(parent, name) ?? this.fail(`the array "${name}" is missing`, parent);
    const values = await this.arrays.read(element, Uint32Array, count);
    if (count === undefined) return values;
    // Some programs give where each cell starts, and then the end.
    if (name === "offsets" && values.length === count + 1 && values[0] === 0) return values.subarray(1);
    if (values.length >= count) return this.upTo(values, count, name);
    return this.fail(`the array "${name}" has ${values.length} numbers for ${count} cells`, element);
  }

  /** XML files give where each list ends. */
  private async lists(parent: XmlElement | undefined, items: string, ends: string, count?: number): Promise<Lists> {
    if (count === 0) return { starts: new Uint32Array(1), items: new Uint32Array() };
    const offsets = await this.indices(parent, ends, count);
    const starts = new Uint32Array(offsets.length + 1);
    starts.set(offsets, 1);
    const element = arrayNamed(parent, items) ?? this.fail(`the array "${items}" is missing`, parent);
    const lists = checkedLists(starts, await this.arrays.read(element, Uint32Array, starts[offsets.length]));
    return lists ?? this.fail(`"${ends}" must rise and stay within "${items}"`, parent);
  }

  private async polyhedra(parent: XmlElement | undefined, count: number): Promise<Grid["polyhedra"]> {
    if (arrayNamed(parent, "polyhedron_offsets")) {
      const faces = await this.lists(parent, "face_connectivity", "face_offsets");
      return { faces, cells: await this.lists(parent, "polyhedron_to_faces", "polyhedron_offsets", count) };
    }
    if (!arrayNamed(parent, "faces")) return undefined;
    const [stream, ends] = [await this.indices(parent, "faces"), await this.indices(parent, "faceoffsets", count)];
    let start = 0;
    const rangeOf = (cell: number): [number, number] | null =>
      ends[cell] === NO_INDEX || ends[cell] === 0 || ends[cell] === start ? null : [start, (start = ends[cell])];
    return unpackFaces(stream, count, rangeOf) ?? this.fail('the counts in "faces" do not fit "faceoffsets"', parent);
  }

  private async cells(isPolyData: boolean): Promise<Pick<Grid, "types" | "cells" | "polyhedra">> {
    if (isPolyData) {
      const kinds = [];
      for (const [tag, type] of Object.entries(POLYDATA_TAGS)) {
        const count = this.count(this.piece, `NumberOf${tag}`, 0);
        kinds.push({ type, lists: await this.lists(this.child(tag), "connectivity", "offsets", count) });
      }
      return polyDataCells(kinds);
    }
    const [parent, count] = [this.child("Cells"), this.count(this.piece, "NumberOfCells", 0)];
    const cells = await this.lists(parent, "connectivity", "offsets", count);
    if (count === 0) return { cells, types: new Uint32Array() };
    const types = await this.indices(parent, "types", count);
    return {
      cells,
      types,
      polyhedra: types.includes(CELL.polyhedron) ? await this.polyhedra(parent, count) : undefined,
    };
  }

  private async points(count: number): Promise<Float64Array> {
    if (count === 0) return new Float64Array();
    const element = arraysIn(this.child("Points"))[0] ?? this.fail("the piece has no Points");
    const components = this.count(element, "NumberOfComponents", 3);
    const values = await this.arrays.read(element, Float64Array, count * components);
    if (values.length === 3 * count || (components === 3 && values.length > 3 * count))
      return this.upTo(values, 3 * count, "Points");
    if (components !== 2 || values.length !== 2 * count) {
      this.fail(`Points has ${values.length} coordinates for ${count} points`, element);
    }
    return new Float64Array(3 * count).map((_, n) => (n % 3 === 2 ? 0 : values[n - Math.floor(n / 3)]));
  }

  private async data(tag: string, count: number): Promise<DataArray[]> {
    const arrays: DataArray[] = [];
    for (const element of count > 0 ? childrenNamed(this.piece, tag).flatMap(arraysIn) : []) {
      const { Name: name = "", type } = element.attributes;
      if (!numberTypeOf(element)) {
        this.warnings.push(`${this.file.scanner.name}: the array "${name}" is left out: its type is ${type}.`);
        continue;
      }
      const components = this.count(element, "NumberOfComponents", 1) || 1;
      const nameOf = (n: number) => element.attributes[`ComponentName${n}`];
      const componentNames =
        nameOf(0) && components <= MAX_COMPONENTS
          ? Array.from({ length: components }, (_, n) => nameOf(n) ?? String(n))
          : undefined;
      const wanted = count * components;
      const values = await this.arrays.read(element, Float64Array, wanted);
      // A whole multiple is no surplus, but more likely a vector whose components are not stated.
      const fitted = values.length % wanted > 0 ? this.upTo(values, wanted, name) : values;
      const label = childrenNamed(element, "InformationKey").find((key) => key.attributes.name === "UNITS_LABEL");
      arrays.push({ name, components, componentNames, unit: label && shortText(this.file, label), values: fitted });
    }
    return arrays;
  }

  async read(): Promise<Grid> {
    const { root, scanner } = this.file;
    const stated = (tag: string) => this.count(this.piece, `NumberOf${tag}`, 0);
    const cellCount = ["Cells", ...Object.keys(POLYDATA_TAGS)].reduce((sum, tag) => sum + stated(tag), 0);
    const fault = countFault(cellCount, "elements") ?? countFault(stated("Points"), "nodes");
    if (fault) this.fail(fault);
    const points = await this.points(stated("Points"));
    const cells = await this.cells(root.attributes.type === "PolyData");
    const [major, minor = 0] = (root.attributes.version ?? "0").split(".").map(Number);
    return {
      file: scanner.name,
      points,
      ...cells,
      pointData: await this.data("PointData", points.length / 3),
      cellData: await this.data("CellData", cells.types.length),
      degreesName: this.child("CellData")?.attributes.HigherOrderDegrees ?? DEFAULT_NAMES.degreesName,
      weightsName: this.child("PointData")?.attributes.RationalWeights ?? DEFAULT_NAMES.weightsName,
      oldHexahedra: major < 2 || (major === 2 && minor < 1),
      warnings: this.warnings,
    };
  }
}

const datasetOf = ({ root }: XmlFile): XmlElement | undefined => childrenNamed(root, root.attributes.type ?? "")[0];

/** The pieces of a .vtu or .vtp file. */
export async function readPieces(file: XmlFile): Promise<Grid[]> {
  const arrays = new ArrayReader(file);
  const grids: Grid[] = [];
  for (const piece of childrenNamed(datasetOf(file), "Piece"))
    grids.push(await new PieceReader(file, arrays, piece).read());
  return grids;
}

export async function xmlTime(file: XmlFile): Promise<number | null> {
  const arrays = arraysIn(childrenNamed(datasetOf(file), "FieldData")[0]);
  const element = arrays.find((array) => /^time(value)?$/i.test(array.attributes.Name ?? "") && numberTypeOf(array));
  const [time] = element ? await new ArrayReader(file).read(element, Float64Array) : [];
  return Number.isFinite(time) ? time : null;
}
