import { ON_ELEMENT } from "../element/geometry";
import { boxOf, distance, pointAt, roundingAt, type Vec3 } from "../vector";
import { geometryOf, isPatchBlock, polyCellsOf } from "./elements";
import type { Block, Mesh } from "./model";
import { countingUp, elementKey, spatialRuns } from "./spatial-order";

const RUN_SIZE = 256;

/** Returns the function that gives the two corners of each element's box, packed, since objects would outweigh the mesh. */
function boxPacker(mesh: Mesh, block: Block): (elements: Uint32Array) => Float64Array {
  const geometry = isPatchBlock(block) ? geometryOf(mesh, block) : null;
  return (elements) => {
    const corners = new Float64Array(6 * elements.length);
    function grow(box: number, xyz: Float64Array, point: number): void {
      for (let axis = 0; axis < 3; axis++) {
        corners[box + axis] = Math.min(corners[box + axis], xyz[point + axis]);
        corners[box + 3 + axis] = Math.max(corners[box + 3 + axis], xyz[point + axis]);
      }
    }
    elements.forEach((element, n) => {
      corners.fill(Infinity, 6 * n, 6 * n + 3).fill(-Infinity, 6 * n + 3, 6 * n + 6);
      const net = geometry?.read(element).coefficients;
      for (let at = 0; net && at < net.length; at += 3) grow(6 * n, net, at);
      if (isPatchBlock(block)) return;
      const { faces, cells } = polyCellsOf(block);
      const [first, end] = cells ? [cells.starts[element], cells.starts[element + 1]] : [element, element + 1];
      for (let use = first; use < end; use++) {
        const face = cells ? cells.items[use] : use;
        for (let at = faces.starts[face]; at < faces.starts[face + 1]; at++)
          grow(6 * n, mesh.nodes, 3 * faces.items[at]);
      }
    });
    return corners;
  };
}

/** Grows packed boxes by as much as a point may be outside an element and yet on it. */
function padded(boxes: Float64Array): Float64Array {
  for (let at = 0; at < boxes.length; at += 6) {
    const min = pointAt(boxes, at / 3);
    const max = pointAt(boxes, at / 3 + 1);
    const reach = ON_ELEMENT * distance(min, max) + roundingAt(min) + roundingAt(max);
    for (let n = 0; n < 6; n++) boxes[at + n] += n < 3 ? -reach : reach;
  }
  return boxes;
}

/** Which of some packed boxes hold a point. It runs for every step of a streamline, and so allocates little. */
function holding(boxes: Float64Array, [x, y, z]: Vec3): number[] {
  const found: number[] = [];
  for (let at = 0; at < boxes.length; at += 6) {
    if (x < boxes[at] || x > boxes[at + 3] || y < boxes[at + 1] || y > boxes[at + 4]) continue;
    if (z >= boxes[at + 2] && z <= boxes[at + 5]) found.push(at / 6);
  }
  return found;
}

/** Returns the function that gives the elements of a block whose boxes hold a point. */
export function elementSearch(mesh: Mesh, block: Block, nodeKeys: (node: number) => number) {
  const cornersOf = boxPacker(mesh, block);
  const runs = spatialRuns(countingUp(block.count), elementKey(block, nodeKeys), RUN_SIZE);
  const runBoxes = new Float64Array(6 * runs.length);
  runs.forEach((elements, n) => {
    const { min, max } = boxOf(cornersOf(elements));
    runBoxes.set([...min, ...max], 6 * n);
  });
  padded(runBoxes);
  /** Those of a run are kept once a point falls in it. */
  const elementBoxes: Float64Array[] = [];
  return (point: Vec3): number[] =>
    holding(runBoxes, point).flatMap((run) =>
      holding((elementBoxes[run] ??= padded(cornersOf(runs[run]))), point).map((n) => runs[run][n]),
    );
}
