import type { Shape } from "../element/shapes";
import type { Box, Vec3 } from "../vector";

/** The version of everything in an ingested dataset's folder: index, manifests and chunks. */
export const DATASET_VERSION = 1;

/** The only resource that is rewritten. All others are named by their content, so they can be cached for good. */
export const INDEX_RESOURCE = "index.json";

/** Matches the name of every resource, and nothing that could leave the dataset's folder. Those with a dash are of a reconstruction. */
export const RESOURCE_NAME = /^(index\.json|[0-9a-f]{32}\.json|[0-9a-f]{32}(-\d{1,7})?\.bin)$/;

/** Null when there is no finite value. */
export type Range = [min: number, max: number] | null;

export interface FieldRanges {
  /** The polynomial's true extremes, for each component. */
  components: Range[];
  /** Those of the magnitude; a scalar's own. */
  magnitude: Range;
  /** The least positive value or magnitude at a node: where a logarithmic scale starts when the range reaches 0. */
  smallestPositive: number | null;
}

export interface FieldSummary {
  name: string;
  componentNames: string[];
  /** The highest on any block. */
  degree: number;
  ranges: FieldRanges;
  /** As the file states it, such as "m/s". */
  unit?: string;
  /** Never stored: the viewer marks the fields that it makes from an expression, whose ranges are sampled. */
  isDerived?: boolean;
  /** Never stored: the name of the field that this one is the continuous reconstruction of. */
  smoothOf?: string;
}

export interface DatasetIndex {
  version: number;
  format: string;
  /** False while ingest still adds volume chunks or steps. */
  complete: boolean;
  steps: { time: number | null; manifest: string; fields: FieldSummary[] }[];
}

/** One page of a table, sorted by the file's own numbers, that says which chunk holds an element or node. */
export interface LocatorPage {
  first: number;
  last: number;
  resource: string;
}

export interface BlockSummary {
  shape: Shape;
  degree: number;
  count: number;
  /** Element n of this block has the id `firstId + n`, unique in the step. */
  firstId: number;
  /** The file's number of the first element when the rest count up from it; else the chunks list the numbers. */
  firstNumber: number | null;
  /** Where the nodes that the file lists for an element sit on the reference shape. */
  nodePoints: Vec3[];
  /** Whether those nodes are Bézier control points, which do not lie on the element. */
  nodesAreControlPoints: boolean;
  locator: LocatorPage[];
}

export interface ReferenceSummary {
  dimension: number;
  reference: number;
  name: string | null;
  count: number;
  /** The named sets that it belongs to, such as OpenFOAM's `inGroups`. */
  groups?: string[];
  /** The box of its nodes. Only references of faces and edges have one, in a mesh with several but not too many. */
  box?: Box;
}

export interface ChunkField {
  resource: string;
  degree: number;
  /** Whether the values are those at the mesh's nodes, and so the same as on the elements around. */
  fromNodes: boolean;
  /** Bounds that hold every value in the chunk, for each component and then the magnitude. */
  bounds: Range[];
}

export interface ChunkSummary {
  resource: string;
  /**
   * `surface`: points, edges and faces, drawn as they are. `interface`: faces between two regions, drawn once one is
   * hidden. `volume`: cells, fetched when a plane or an isovalue meets them.
   */
  role: "surface" | "interface" | "volume";
  /** The block whose elements these are, or whose faces. */
  block: number;
  shape: Shape;
  degree: number;
  /** Whether every element is an affine image of the reference shape. */
  affine: boolean;
  count: number;
  /** How many faces of its cells are on the boundary or between two regions. */
  skin: number;
  bytes: number;
  box: Box;
  /** In the order of the manifest's fields; null where the field has no values. */
  fields: (ChunkField | null)[];
  /** Never stored: of how many chunks an extract is made. Its other counts and bounds are then those of the first. */
  joins?: number;
}

/** A coarse version of some chunks of a large surface: a few of their elements, with their corners moved. */
export interface Preview extends ChunkSummary {
  /** The places of those chunks in the manifest, where they may not be yet, and where its elements for each end. */
  chunks: number[];
  ends: number[];
}

/** One step of a dataset. */
export interface Manifest {
  version: number;
  dimension: number;
  nodeCount: number;
  box: Box;
  /** The normal of the plane that holds the whole mesh, if one does. */
  planeNormal: Vec3 | null;
  /** The normal of a volume that is one cell thick, as 2D finite-volume cases are. */
  slabNormal?: Vec3;
  /** Of the coordinates, where the format fixes it. */
  lengthUnit?: string;
  blocks: BlockSummary[];
  fields: FieldSummary[];
  references: ReferenceSummary[];
  chunks: ChunkSummary[];
  previews?: Preview[];
  nodeLocator: LocatorPage[];
  /** Equal for equal nodes and elements. Like the locators, it is missing until the volume is written. */
  digest: string | null;
  warnings: string[];
}

/** What a list of datasets shows of one. */
export interface DatasetSummary {
  format: string;
  steps: number;
  nodes: number;
  elements: { shape: Shape; degree: number; count: number }[];
  fields: { name: string; components: number; degree: number }[];
  warnings: string[];
}
