import { cornerLayout } from "../../core/element/layout";
import type { Mesh } from "../../core/mesh/model";

/** Gives a mesh without elements a point on each node. The warning matters: a file that was cut short looks the same. */
export function showBareNodes(mesh: Mesh, file: string): void {
  const count = mesh.nodes.length / 3;
  if (mesh.blocks.length > 0 || count === 0) return;
  const block = {
    shape: "point" as const,
    layout: cornerLayout("point"),
    count,
    numbers: mesh.nodeNumbers,
    references: mesh.nodeReferences ?? new Int32Array(count),
    connectivity: new Uint32Array(count).map((_, node) => node),
  };
  mesh.blocks = [block];
  mesh.warnings.push(`${file} has no elements, so its nodes are shown as points.`);
}
