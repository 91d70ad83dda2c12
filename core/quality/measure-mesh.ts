import { dimensionOf } from "../element/shapes";
import { faceIds, groupFaces } from "../ingest/face-groups";
import { faceListOf, type FaceList } from "../ingest/face-list";
import { slabNormalOf } from "../ingest/slab";
import { topDimension } from "../mesh/measure";
import type { Block, Field, Mesh } from "../mesh/model";
import { countingUp } from "../mesh/spatial-order";
import { AXES, boxOf, pointAt, type Vec3 } from "../vector";
import { between, shared, type Task } from "../work";
import { cellsOf, nonOrthogonality, skewness, solidAspectRatio, surfaceAspectRatio, type Cell } from "./finite-volume";
import { MEASURE_NAMES, type MeasureName } from "./measures";

/** Stands for the infinite aspect ratio or skewness of a flat cell, which JSON and a colour scale cannot hold. */
const HUGE = 1e30;
const NONE = -1;

/** Each measure of a cell, which for a measure of faces is that of its worst face, and where that is. */
export type CellMeasures = Record<MeasureName, { value: number; point: Vec3 }>;

/** For each face of a cell, the face of the cell across it. For each of the file's faces, that of a cell behind it. */
function partnersOf(mesh: Mesh, lists: (FaceList | null)[], top: number): Int32Array {
  const { firstIds, blockOf } = faceIds(lists);
  const partners = new Int32Array(firstIds[lists.length - 1] + (lists.at(-1)?.count ?? 0)).fill(NONE);
  const isCell = (id: number) => dimensionOf(mesh.blocks[blockOf(id)].shape) === top;
  function settle(group: number[], size: number): void {
    const ids = group.slice(0, size);
    const [cells, faces] = [ids.filter(isCell), ids.filter((id) => !isCell(id))];
    faces.forEach((face, n) => (partners[face] = cells.at(n) ?? cells.at(0) ?? NONE));
    // A baffle has a face on either side, and parts its two cells.
    if (cells.length === 2 && faces.length !== 2) [partners[cells[0]], partners[cells[1]]] = [cells[1], cells[0]];
  }
  const all = lists.map((list) => countingUp(list?.count ?? 0));
  groupFaces(lists, all, mesh.nodes.length / 3, settle, top);
  return partners;
}

type Visitor = (block: number, element: number, measures: CellMeasures) => void;

/** Visits each cell of highest dimension. Gives, for each of the file's faces, the block and the cell behind it. */
export function* measuring(mesh: Mesh, visit: Visitor): Task<(block: number, face: number) => number[] | null> {
  const [{ blocks, nodes }, top] = [mesh, topDimension(mesh)];
  if (top < 2) return () => null;
  const lists = blocks.map((block) => (dimensionOf(block.shape) >= top - 1 ? faceListOf(block, top) : null));
  const { firstIds, blockOf } = faceIds(lists);
  const cellBlocks = [...blocks.keys()].filter((block) => dimensionOf(blocks[block].shape) === top);
  const total = cellBlocks.reduce((sum, block) => sum + blocks[block].count, 0);
  function* eachCell(use: (block: number, element: number, cell: Cell) => void): Task<void> {
    let done = 0;
    for (const block of cellBlocks) {
      let element = 0;
      for (const cell of cellsOf(blocks[block], nodes, top)) {
        use(block, element++, cell);
        if (done++ % 256 === 0) yield done / total;
      }
    }
  }
  const centres = blocks.map(({ count }, block) => new Float64Array(cellBlocks.includes(block) ? 3 * count : 0));
  yield* between(
    0,
    0.4,
    eachCell((block, element, { centre }) => centres[block].set(centre, 3 * element)),
  );
  const partners = partnersOf(mesh, lists, top);
  function across(block: number, face: number): number[] | null {
    const id = partners[firstIds[block] + face];
    const other = id === NONE ? null : blockOf(id);
    return other === null ? null : [other, (lists[other] as FaceList).elementOf(id - firstIds[other])];
  }
  const slab = top === 3 ? slabNormalOf(mesh, boxOf(nodes)) : null;
  const axes = AXES.filter((axis) => !slab?.[axis]);
  const nextFace = blocks.map(() => 0);
  function measure(block: number, element: number, cell: Cell): void {
    const at = (value: number, point: Vec3) => ({ value: value < HUGE ? value : HUGE, point });
    let [angle, skew] = [at(0, cell.centre), at(0, cell.centre)];
    for (const face of cell.faces) {
      const other = across(block, nextFace[block]++);
      const neighbour = other && pointAt(centres[other[0]], other[1]);
      const [ownAngle, ownSkew] = [
        neighbour ? nonOrthogonality(face, cell.centre, neighbour) : 0,
        skewness(face, cell.centre, neighbour),
      ];
      if (ownAngle > angle.value) angle = at(ownAngle, face.centre);
      if (ownSkew > skew.value) skew = at(ownSkew, face.centre);
    }
    const ratio = at(top === 3 ? solidAspectRatio(cell, axes) : surfaceAspectRatio(cell), cell.centre);
    visit(block, element, { "non-orthogonality": angle, skewness: skew, "aspect ratio": ratio });
  }
  yield* between(0.4, 1, eachCell(measure));
  return (block, face) => (lists[block] ? across(block, face) : null);
}

function* fieldsOf(mesh: Mesh): Task<Field[]> {
  const { blocks } = mesh;
  const tables = MEASURE_NAMES.map(() => blocks.map(({ count }) => new Float64Array(count).fill(NaN)));
  const behind = yield* measuring(mesh, (block, element, measures) =>
    MEASURE_NAMES.forEach((name, n) => (tables[n][block][element] = measures[name].value)),
  );
  const top = topDimension(mesh);
  blocks.forEach(({ shape, count }, block) => {
    for (let face = 0; dimensionOf(shape) === top - 1 && face < count; face++) {
      const cell = behind(block, face);
      if (cell) for (const table of tables) table[block][face] = table[cell[0]][cell[1]];
    }
  });
  return MEASURE_NAMES.map((name, n) => ({
    ...{ name, components: 1 },
    parts: tables[n].map((values, block) => ({ block, layout: null, values })),
  }));
}

/** Steps on one mesh have the very same nodes and blocks. */
const fieldsByNodes = new WeakMap<Float64Array, { blocks: Block[]; task: () => Task<Field[]> }>();
/** So that what is worked out for a mesh, such as a reconstruction, is found again. */
const measured = new WeakMap<Mesh, Mesh>();

/** The mesh with a field for each measure. A face has the value of the cell behind it. */
export function* withMeasures(mesh: Mesh): Task<Mesh> {
  const { nodes, blocks, fields } = mesh;
  const known = fieldsByNodes.get(nodes);
  const task = known?.blocks === blocks ? known.task : shared(fieldsOf(mesh));
  fieldsByNodes.set(nodes, { blocks, task });
  const added = (yield* task()).filter(({ name }) => fields.every((field) => field.name !== name));
  const result = measured.get(mesh) ?? { ...mesh, fields: [...fields, ...added] };
  measured.set(mesh, result);
  return result;
}
