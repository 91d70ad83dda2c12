// What nearly every question about a finite-volume mesh needs, made before the first one is asked.
import { topDimension } from "../mesh/measure";
import type { Mesh } from "../mesh/model";
import { between, type Task } from "../work";
import { sharedSides } from "./cell-sides";
import { areasOn } from "./flat-sides";
import { elementSearches } from "./piece-search";
import { neighbourTable } from "./polyhedron-walk";
import { samplesOf } from "./samples";

export function* preparing(mesh: Mesh): Task<Record<string, never>> {
  const { runs, count } = yield* between(0, 0.1, samplesOf(mesh));
  elementSearches(mesh, topDimension(mesh));
  yield 0.2;
  for (const block of mesh.blocks) if (block.shape === "polyhedron") neighbourTable(block);
  const sides = topDimension(mesh) > 1 ? sharedSides(mesh) : [];
  for (const [n, { cells }] of sides.entries()) {
    if (n % 256 === 0) yield 0.3 + (0.1 * n) / sides.length;
    if (cells.length === 1) areasOn(mesh, cells[0]);
  }
  for (const { block, first, centroidOf } of runs) {
    for (let element = 0; element < block.count; element++) {
      if (element % 256 === 0) yield 0.4 + (0.6 * (first + element)) / count;
      centroidOf(element);
    }
  }
  return {};
}
