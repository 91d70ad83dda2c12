import type { Polynomial } from "../element/bernstein";
import { locate, type Location } from "../element/geometry";
import { pointAt, type Vec3 } from "../vector";
import { loopsOf, type PolyCells } from "./loops";
import { splitPolygon, splitPolyhedron, type Blend, type Simplices } from "./simplices";
import { starSplit } from "./star-split";

export interface SplitCell extends Simplices {
  shape: "triangle" | "tetrahedron";
  /** The node index of each vertex. */
  nodes: number[];
}

export function splitCell(poly: PolyCells, xyz: Float64Array, cell: number): SplitCell {
  const star = starSplit(poly, xyz, cell);
  if (star) {
    const { nodes, centre, blend, triangles } = star;
    const corners = triangles.flatMap((node, n) =>
      n % 3 < 2 ? nodes.indexOf(node) : [nodes.indexOf(node), nodes.length],
    );
    return {
      ...{ shape: "tetrahedron", nodes, corners, trueWalls: new Array<number>(triangles.length / 3).fill(1) },
      points: [...nodes.map((node) => pointAt(xyz, node)), centre],
      blends: [blend.map(([, weight], n) => [n, weight])],
    };
  }
  const loops = loopsOf(poly, cell);
  const nodes = poly.cells ? [...new Set(loops.flat())] : loops[0];
  const vertices = nodes.map((node) => pointAt(xyz, node));
  if (!poly.cells) return { ...splitPolygon(vertices), shape: "triangle", nodes };
  const faces = loops.map((loop) => loop.map((node) => nodes.indexOf(node)));
  return { ...splitPolyhedron(vertices, faces), shape: "tetrahedron", nodes };
}

export function simplexOf({ shape, points, corners }: SplitCell, simplex: number): Polynomial {
  const size = shape === "triangle" ? 3 : 4;
  const coefficients = Float64Array.from(corners.slice(size * simplex, size * (simplex + 1)).flatMap((n) => points[n]));
  return { shape, degree: 1, components: 3, coefficients };
}

export const simplicesOf = (cell: SplitCell): Polynomial[] => cell.trueWalls.map((_, n) => simplexOf(cell, n));

/** A point of the split cell as a blend of nodes. */
export function nodeBlend({ nodes, blends }: SplitCell, point: number): Blend {
  if (point < nodes.length) return [[nodes[point], 1]];
  return blends[point - nodes.length].map(([vertex, weight]) => [nodes[vertex], weight]);
}

export function blendValues(blend: Blend, values: Float64Array, components: number): number[] {
  const blended: number[] = [];
  for (let c = 0; c < components; c++) {
    const base = values[blend[0][0] * components + c];
    let sum = base;
    for (let n = 0; n < blend.length; n++) sum += blend[n][1] * (values[blend[n][0] * components + c] - base);
    blended.push(sum);
  }
  return blended;
}

/** Which of a cell's simplices holds a point, or else is nearest within the tolerance. */
export function nearestSimplex(
  count: number,
  geometryOf: (simplex: number) => Polynomial,
  point: Vec3,
): (Location & { simplex: number }) | null {
  let best: (Location & { simplex: number }) | null = null;
  for (let simplex = 0; simplex < count && best?.gap !== 0; simplex++) {
    const found = locate(geometryOf(simplex), point);
    if (found && (!best || found.gap < best.gap)) best = { ...found, simplex };
  }
  return best;
}

/** The blend of nodes that gives per-vertex values at a point, or null when the point is not in the cell. */
export function locateInCell(cell: SplitCell, point: Vec3): (Location & { blend: Blend }) | null {
  const found = nearestSimplex(cell.trueWalls.length, (simplex) => simplexOf(cell, simplex), point);
  if (!found) return null;
  const size = cell.shape === "triangle" ? 3 : 4;
  const [u, v, w] = found.at;
  const blend = [1 - u - v - w, u, v, w]
    .slice(0, size)
    .flatMap((share, n) =>
      nodeBlend(cell, cell.corners[size * found.simplex + n]).map(([node, weight]): Blend[0] => [node, share * weight]),
    );
  return { at: [0, 0, 0], gap: found.gap, blend };
}
