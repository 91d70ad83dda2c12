import type { PolyCells } from "../poly/loops";
import { decodeArrays, encodeArrays, narrow, type Encoded, type Indices, type Stored } from "./arrays";
import type { BlockSummary } from "./manifest";

/** The elements of one chunk, or faces of them. */
export interface GeometryChunk {
  /** A pool of vertices when there is an `index` or `poly`; else each element's control points in turn. */
  points: Float64Array;
  /** The pool index of each corner, in the order of Bernstein coefficients. */
  index: Indices | null;
  poly: PolyCells | null;
  /** Where each element is in its block. */
  elements: Uint32Array;
  /** When the chunk holds faces of those elements: which face. */
  sides: Uint32Array | null;
  /** The file's element numbers, unless they count up from the block's first. */
  numbers: Stored | null;
  /** Indices in the manifest's references. */
  references: Indices;
  /** The file's node numbers: of the pool, or of each element's nodes in the file's order. Null on curved faces of cells. */
  nodeNumbers: Stored | null;
  /**
   * For each face of these cells that is drawn as surface: the cell's place here, which face, and its reference. An
   * extract for a threshold has the rows of its shell instead.
   */
  skin: Uint32Array | null;
}

/** The file's own number of a chunk's element. */
export const numberIn = (
  { firstNumber }: BlockSummary,
  { numbers, elements }: GeometryChunk,
  element: number,
): number => numbers?.[element] ?? (firstNumber ?? 0) + elements[element];

/** One field on one chunk. */
export interface FieldChunk {
  /** Whether there is one value set for each point of the pool, rather than coefficients for each element. */
  pooled: boolean;
  values: Float64Array;
}

export function encodeGeometry(chunk: GeometryChunk): Uint8Array<ArrayBuffer> {
  const small = (numbers?: Stored | null) => (numbers ? narrow(numbers) : undefined);
  return encodeArrays({
    points: chunk.points,
    index: small(chunk.index),
    faceStarts: small(chunk.poly?.faces.starts),
    faceItems: small(chunk.poly?.faces.items),
    cellStarts: small(chunk.poly?.cells?.starts),
    cellItems: small(chunk.poly?.cells?.items),
    elements: small(chunk.elements),
    sides: small(chunk.sides),
    numbers: small(chunk.numbers),
    references: small(chunk.references),
    nodeNumbers: small(chunk.nodeNumbers),
    skin: small(chunk.skin),
  });
}

export function decodeGeometry(buffer: Encoded): GeometryChunk {
  const arrays = decodeArrays(buffer);
  const wide = (name: string) => {
    const array = arrays[name] ?? [];
    return array instanceof Uint32Array ? array : new Uint32Array(array);
  };
  const lists = (name: string) => ({ starts: wide(`${name}Starts`), items: wide(`${name}Items`) });
  return {
    points: arrays.points as Float64Array,
    index: (arrays.index as Indices | undefined) ?? null,
    poly: arrays.faceStarts ? { faces: lists("face"), cells: arrays.cellStarts ? lists("cell") : null } : null,
    elements: wide("elements"),
    sides: arrays.sides ? wide("sides") : null,
    numbers: arrays.numbers ?? null,
    references: arrays.references as Indices,
    nodeNumbers: arrays.nodeNumbers ?? null,
    skin: arrays.skin ? wide("skin") : null,
  };
}

export const encodeField = ({ pooled, values }: FieldChunk): Uint8Array<ArrayBuffer> =>
  encodeArrays({ [pooled ? "pooled" : "coefficients"]: values });

export function decodeField(buffer: Encoded): FieldChunk {
  const { pooled, coefficients } = decodeArrays(buffer);
  return { pooled: pooled !== undefined, values: (pooled ?? coefficients) as Float64Array };
}
