// The sides of a mesh's cells that are on its boundary, or under one of the file's faces.
import { dimensionOf } from "../element/shapes";
import { faceIds, groupFaces } from "../ingest/face-groups";
import { faceListOf, type FaceList } from "../ingest/face-list";
import { surfaceNodes, unpairedFaces } from "../ingest/face-pairing";
import { topDimension } from "../mesh/measure";
import type { Block, Mesh } from "../mesh/model";
import { countingUp } from "../mesh/spatial-order";

export interface Element {
  block: number;
  element: number;
}

/** A face or edge of a cell. */
export interface CellSide extends Element {
  side: number;
  /** Its nodes, in order around it. */
  corners: number[];
}

/** The cells that have one side in common, and the file's faces that lie on it. */
export interface SharedSide {
  cells: CellSide[];
  faces: Element[];
}

/** Steps on one mesh have the very same blocks. */
const known = new WeakMap<Block[], SharedSide[]>();

/** All but those that are between two cells and have no face. */
export function sharedSides(mesh: Mesh): SharedSide[] {
  const sides = known.get(mesh.blocks) ?? findSides(mesh);
  known.set(mesh.blocks, sides);
  return sides;
}

function findSides(mesh: Mesh): SharedSide[] {
  const { blocks, nodes } = mesh;
  const top = topDimension(mesh);
  const lists = blocks.map((block) => (dimensionOf(block.shape) >= top - 1 ? faceListOf(block, top) : null));
  const onSurface = surfaceNodes(mesh);
  const open = blocks.map((block, n) =>
    dimensionOf(block.shape) === 3 ? unpairedFaces(block, onSurface) : countingUp(lists[n]?.count ?? 0),
  );
  const { firstIds, blockOf } = faceIds(lists);
  const isCell = (id: number) => dimensionOf(blocks[blockOf(id)].shape) === top;
  function sideOf(id: number): CellSide {
    const block = blockOf(id);
    const [list, face, corners] = [lists[block] as FaceList, id - firstIds[block], [] as number[]];
    list.cornersOf(face, corners);
    return { block, element: list.elementOf(face), side: list.sideOf(face), corners };
  }
  const found: SharedSide[] = [];
  function settle(group: number[], size: number): void {
    const ids = group.slice(0, size);
    if (size === 1 || !ids.every(isCell))
      found.push({ cells: ids.filter(isCell).map(sideOf), faces: ids.filter((id) => !isCell(id)).map(sideOf) });
  }
  groupFaces(lists, open, nodes.length / 3, settle, top);
  return found;
}

/** A baffle has a cell and a face on either side, and is part of the boundary. */
export const isBoundary = ({ cells, faces }: SharedSide): boolean =>
  cells.length === 1 || (cells.length === 2 && faces.length === 2);
