import { listAt } from "../poly/loops";
import { plainFan } from "../poly/plain-fan";
import { crossesItself } from "../poly/triangulate";
import { pointAt } from "../vector";
import { isPatchBlock, polyCellsOf } from "./elements";
import { numberAt, type Mesh } from "./model";

/** The reader's warnings, and those that only the geometry can give. */
export function warningsOf(mesh: Mesh): string[] {
  const warnings = [...mesh.warnings];
  const normal = new Float64Array(3);
  for (const block of mesh.blocks) {
    if (isPatchBlock(block)) continue;
    const { faces, cells } = polyCellsOf(block);
    let [count, first] = [0, -1];
    for (let face = faces.starts.length - 2; face >= 0; face--) {
      if (plainFan(faces, face, mesh.nodes, normal) >= 0) continue;
      const loop = listAt(faces, face).map((node) => pointAt(mesh.nodes, node));
      if (crossesItself(loop)) [count, first] = [count + 1, face];
    }
    if (count === 0) continue;
    const which = cells ? `face ${first + 1} of the polyhedra` : `polygon ${numberAt(block.numbers, first)}`;
    const others = count > 1 ? `, and so do ${count - 1} more` : "";
    warnings.push(`The outline of ${which} crosses itself${others}. Its triangles may overlap.`);
  }
  return warnings;
}
