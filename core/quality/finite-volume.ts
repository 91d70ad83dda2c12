// Cells and faces as a finite-volume solver sees them, by their corners alone. The centres are those that OpenFOAM takes,
// so that the measures can be set beside checkMesh's.
import { faceListOf, type FaceList } from "../ingest/face-list";
import { isPatchBlock, polyCellsOf } from "../mesh/elements";
import type { Block } from "../mesh/model";
import { outwardLoops } from "../poly/loops";
import { add, cross, dot, length, normalise, pointAt, scale, subtract, type Vec3 } from "../vector";

export interface Face {
  corners: Vec3[];
  centre: Vec3;
  /** Normal to it, and as long as its area. */
  area: Vec3;
}

function mean(points: Vec3[]): Vec3 {
  const offset = points.reduce<Vec3>((sum, point) => add(sum, subtract(point, points[0])), [0, 0, 0]);
  return add(points[0], offset, 1 / points.length);
}

/** From the triangles that join each side to the mean of the corners. */
function polygonOf(corners: Vec3[]): Face {
  const middle = mean(corners);
  let [area, moment, total]: [Vec3, Vec3, number] = [[0, 0, 0], [0, 0, 0], 0];
  for (let n = 0, from = subtract(corners[corners.length - 1], middle); n < corners.length; n++) {
    const to = subtract(corners[n], middle);
    const twice = cross(from, to);
    const size = length(twice);
    area = add(area, twice, 0.5);
    moment = add(moment, add(from, to), size / 3);
    total += size;
    from = to;
  }
  return { corners, area, centre: add(middle, moment, total > 0 ? 1 / total : 0) };
}

/** An edge, as the face of a cell that has this normal. */
const edgeOf = (corners: Vec3[], normal: Vec3): Face => ({
  corners,
  centre: mean(corners),
  area: cross(subtract(corners[1], corners[0]), normal),
});

export interface Cell {
  centre: Vec3;
  /** Its volume or its area. */
  measure: number;
  /** Their areas point out of it. */
  faces: Face[];
}

function surfaceCell(edges: Vec3[][]): Cell {
  const { centre, area } = polygonOf(edges.map(([start]) => start));
  return { centre, measure: length(area), faces: edges.map((corners) => edgeOf(corners, normalise(area))) };
}

/** From the pyramids that join each face to the mean of the faces' centres. */
function solidCell(faces: Face[], middle: Vec3): Cell {
  let [measure, moment]: [number, Vec3] = [0, [0, 0, 0]];
  for (const { centre, area } of faces) {
    const offset = subtract(centre, middle);
    const volume = dot(area, offset) / 3;
    measure += volume;
    moment = add(moment, offset, 0.75 * volume);
  }
  return { faces, measure, centre: add(middle, moment, measure > 0 ? 1 / measure : 0) };
}

function isClosed(faces: Face[]): boolean {
  const sum = faces.reduce<Vec3>((total, { area }) => add(total, area), [0, 0, 0]);
  return length(sum) <= 1e-8 * faces.reduce((total, { area }) => total + length(area), 0);
}

/** Gives each cell of a block in turn, with its faces in the order of their list. */
export function* cellsOf(block: Block, nodes: Float64Array, dimension: number): Generator<Cell> {
  const [list, corners]: [FaceList, number[]] = [faceListOf(block, dimension), []];
  const pointsOf = (loop: number[]) => loop.map((node) => pointAt(nodes, node));
  for (let element = 0, face = 0; element < block.count; element++) {
    const loops: Vec3[][] = [];
    for (; face < list.count && list.elementOf(face) === element; face++)
      loops.push(pointsOf(corners.slice(0, list.cornersOf(face, corners))));
    if (dimension === 2) {
      yield surfaceCell(loops);
      continue;
    }
    const faces = loops.map(polygonOf);
    const middle = mean(faces.map(({ centre }) => centre));
    for (const each of faces) if (dot(each.area, subtract(each.centre, middle)) < 0) each.area = scale(each.area, -1);
    // In a concave polyhedron, a face can point back at the middle.
    const turned = !isPatchBlock(block) && !isClosed(faces) && outwardLoops(polyCellsOf(block), nodes, element);
    yield solidCell(turned ? turned.map((loop) => polygonOf(pointsOf(loop))) : faces, middle);
  }
}

/** In degrees: the angle between a face's normal and the line from its cell's centre to that of the neighbour. */
export function nonOrthogonality({ area }: Face, centre: Vec3, neighbour: Vec3): number {
  const line = subtract(neighbour, centre);
  return (Math.atan2(length(cross(line, area)), dot(line, area)) * 180) / Math.PI;
}

/**
 * How far that line passes from the face's centre, over the face's reach in that direction. On the boundary it is the
 * line along the face's normal, to the cell's mirror image.
 */
export function skewness({ corners, centre: middle, area }: Face, centre: Vec3, neighbour: Vec3 | null): number {
  const toFace = subtract(middle, centre);
  const line = neighbour ? subtract(neighbour, centre) : scale(area, (2 * dot(area, toFace)) / (dot(area, area) || 1));
  const miss = add(toFace, line, -dot(area, toFace) / (dot(area, line) || 1e-300));
  const way = normalise(miss);
  const reach = corners.reduce((most, corner) => Math.max(most, Math.abs(dot(way, subtract(corner, middle)))), 0);
  return length(miss) / (Math.max(reach, 0.2 * length(line)) || 1e-300);
}

/**
 * The largest of a solid's shadows along `axes` over the least or, if that is more, their sum over that of a cube of
 * its volume. A case that is one cell thick has only two axes, and no such second part.
 */
export function solidAspectRatio({ faces, measure }: Cell, axes: number[]): number {
  const shadows = axes.map((axis) => faces.reduce((sum, { area }) => sum + Math.abs(area[axis]), 0));
  const overCube = axes.length === 3 ? (shadows[0] + shadows[1] + shadows[2]) / 6 / Math.max(measure, 0) ** (2 / 3) : 0;
  return Math.max(Math.max(...shadows) / Math.min(...shadows), overCube);
}

/** The longest edge over the cell's width across it. */
export function surfaceAspectRatio({ faces }: Cell): number {
  const { area, centre } = faces.reduce((best, face) => (length(face.area) > length(best.area) ? face : best));
  const heights = faces.map(({ corners }) => dot(subtract(corners[0], centre), normalise(area)));
  return length(area) / (Math.max(...heights) - Math.min(...heights));
}
