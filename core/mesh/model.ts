import type { Layout } from "../element/layout";
import type { PatchShape } from "../element/shapes";
import type { InputError } from "../input-error";

/** The numbers that a file gives its elements or nodes: one each, or consecutive from a first one. */
export type Numbering = Float64Array | { first: number };

export const numberAt = (numbering: Numbering, index: number): number =>
  numbering instanceof Float64Array ? numbering[index] : numbering.first + index;

/** Lists of differing lengths: list n is `items[starts[n]]` up to, and without, `items[starts[n + 1]]`. */
export interface Lists<Items = Uint32Array> {
  starts: Uint32Array;
  items: Items;
}

interface BlockBase {
  count: number;
  numbers: Numbering;
  /** The patch or region of each element. */
  references: Int32Array;
}

/** Elements of one shape and one node layout. */
export interface PatchBlock extends BlockBase {
  shape: PatchShape;
  layout: Layout;
  /** `layout.size` node indices, from 0, for each element. Neighbours must share their corner nodes. */
  connectivity: Uint32Array;
}

export interface PolygonBlock extends BlockBase {
  shape: "polygon";
  /** The loop of node indices of each polygon. */
  polygons: Lists;
}

export interface PolyhedronBlock extends BlockBase {
  shape: "polyhedron";
  /** The loop of node indices of each face. Cells may share a face or repeat it, and it may turn either way. */
  faces: Lists;
  /** The indices in `faces` of each cell. */
  cells: Lists;
}

export type Block = PatchBlock | PolygonBlock | PolyhedronBlock;

/** A field on the elements of one block. Values go by element, then by entry of the layout, then by component. */
export interface FieldPart {
  /** Index in `Mesh.blocks`. */
  block: number;
  /** Null for one value set per element, which is the only choice for polygons and polyhedra. */
  layout: Layout | null;
  /** NaN where the file gives an element no value. */
  values: Float64Array;
}

export interface Field {
  /** Unique in its mesh. */
  name: string;
  components: number;
  /** Such as x, y, z or xx, xy, yy, in the file's order. */
  componentNames?: string[];
  /** As the file states it, such as "m/s". */
  unit?: string;
  /** One value set for each node, interpolated like the geometry on every block that has no part. */
  atNodes?: Float64Array;
  /** Only in a reconstruction that is made on demand: it must be called for a node before `atNodes` is read there. */
  completeAt?: (node: number) => void;
  parts: FieldPart[];
}

export interface ReferenceName {
  dimension: number;
  reference: number;
  name: string;
  /** The named sets that it belongs to. */
  groups?: string[];
}

/** What the files hold at one step, with nothing derived. */
export interface Mesh {
  /** Of space, as the file states it. */
  dimension: number;
  /** x, y and z of each node, all finite; 0 on the axes that the file lacks. */
  nodes: Float64Array;
  /** Of the coordinates, where the format fixes it. */
  lengthUnit?: string;
  nodeNumbers: Numbering;
  nodeReferences?: Int32Array;
  /** In file order; none is empty. */
  blocks: Block[];
  fields: Field[];
  referenceNames: ReferenceName[];
  warnings: string[];
}

export interface Step {
  /** The physical time, when the files state one. */
  time: number | null;
  /** Why `load` will fail, when that is known without reading the step: its file is missing, say. */
  fault?: InputError;
  /**
   * Steps on a fixed mesh return the very same `nodes` and `blocks`, so that their geometry is prepared once. Steps
   * that are the very same files share this function, and are read once.
   */
  load: () => Promise<Mesh>;
}

/** A dataset as read: one step, or several in time order. */
export interface Series {
  /** Such as "GMF". */
  format: string;
  steps: Step[];
  /** The first step that can be read, which is 0 unless that one is spoilt. */
  firstReadable?: number;
}
