import { ON_ELEMENT } from "../element/geometry";
import { boxOf, isNearBox, pointAt, type Vec3 } from "../vector";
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

/** Returns the function that gives the elements of a block whose boxes hold a point. */
export function elementSearch(mesh: Mesh, block: Block, nodeKeys: (node: number) => number) {
  const cornersOf = boxPacker(mesh, block);
  const runs = spatialRuns(countingUp(block.count), elementKey(block, nodeKeys), RUN_SIZE).map((elements) => ({
    elements,
    box: boxOf(cornersOf(elements)),
    /** Kept once a point falls in the run. */
    corners: null as Float64Array | null,
  }));
  return function* (point: Vec3): Generator<number> {
    for (const run of runs) {
      if (!isNearBox(point, run.box, ON_ELEMENT)) continue;
      const corners = (run.corners ??= cornersOf(run.elements));
      for (let n = 0; n < run.elements.length; n++) {
        const box = { min: pointAt(corners, 2 * n), max: pointAt(corners, 2 * n + 1) };
        if (isNearBox(point, box, ON_ELEMENT)) yield run.elements[n];
      }
    }
  };
}
