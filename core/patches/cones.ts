// A gradient on the face of a polyhedron is that in the cone from the face to a point in the cell.
import { loopsOf, type PolyCells } from "../poly/loops";
import { patchReader, type PatchField, type PatchSet } from "./patch-set";

/** A field of degree 1 on straight faces, with the value at the tip of each one's cone. `tips` has a row for each owner. */
export function onCones(faces: PatchSet, field: PatchField, tips: Float64Array): PatchField {
  if (field.degree === 0) return field;
  const [read, { components }] = [patchReader(faces, field), field];
  const size = (faces.shape === "triangle" ? 4 : 5) * components;
  const values = new Float64Array(size * faces.count);
  for (let face = 0; face < faces.count; face++) {
    values.set(read(face).coefficients, size * face);
    const at = faces.owners[face] * components;
    values.set(tips.subarray(at, at + components), size * (face + 1) - components);
  }
  return { degree: 1, components, pooled: false, values };
}

/** The cones as cells, from their geometry, and the corners of each one's base. */
export function conesOf({ shape, count, owners }: PatchSet, { values: points }: PatchField) {
  const affine = shape === "triangle";
  const host: PatchSet = {
    shape: affine ? "tetrahedron" : "pyramid",
    degree: 1,
    affine,
    count,
    points,
    index: null,
    owners,
  };
  return { host, loops: new Array<number[]>(count).fill(affine ? [0, 1, 2] : [0, 1, 2, 3]) };
}

/** For each polyhedron among the owners of some faces: the mean of a field's values at its nodes. */
export function tipsIn(poly: PolyCells, { owners }: PatchSet, { values, components }: PatchField): Float64Array {
  const tips = new Float64Array((poly.cells?.starts.length ?? 0) * components);
  for (const cell of new Set(owners)) {
    const nodes = [...new Set(loopsOf(poly, cell).flat())];
    for (let c = 0; c < components; c++) {
      const first = values[nodes[0] * components + c];
      const offset = nodes.reduce((sum, node) => sum + (values[node * components + c] - first), 0);
      tips[cell * components + c] = first + offset / nodes.length;
    }
  }
  return tips;
}
