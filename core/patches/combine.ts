import { basisValues } from "../element/bernstein";
import { coefficientCount } from "../element/lattice";
import { functionLayout } from "../element/layout";
import type { PatchShape } from "../element/shapes";
import { memo } from "../memo";
import { patchReader, type PatchField, type PatchSet } from "./patch-set";

const raising = memo((shape: PatchShape, from: number, to: number) =>
  functionLayout(shape, to, (at) => basisValues(shape, from, at)),
);

/** The same field with coefficients of its own on each patch, in a degree that is at least its own. */
export function spelledOut(set: PatchSet, field: PatchField, degree = field.degree): PatchField {
  if (!field.pooled && degree === field.degree) return field;
  const { components } = field;
  const size = coefficientCount(set.shape, degree) * components;
  const values = new Float64Array(set.count * size);
  const read = patchReader(set, field);
  const layout = degree === field.degree ? null : raising(set.shape, field.degree, degree);
  for (let patch = 0; patch < set.count; patch++) {
    if (layout) layout.convert(read(patch).coefficients, components, values.subarray(patch * size));
    else values.set(read(patch).coefficients, patch * size);
  }
  return { degree, components, pooled: false, values };
}

/** `a + matrix × b`, exactly, at the higher of the two degrees. `matrix` has a row for each component of `a`. */
export function plusMultiple(set: PatchSet, a: PatchField, b: PatchField, matrix: number[][]): PatchField {
  const degree = Math.max(a.degree, b.degree);
  const isAligned = a.pooled === b.pooled && a.degree === b.degree;
  const [left, right] = isAligned ? [a, b] : [spelledOut(set, a, degree), spelledOut(set, b, degree)];
  const values = left.values.slice();
  for (let entry = 0; entry < values.length / a.components; entry++) {
    for (let row = 0; row < a.components; row++) {
      for (let c = 0; c < b.components; c++) {
        if (matrix[row][c] !== 0)
          values[entry * a.components + row] += matrix[row][c] * right.values[entry * b.components + c];
      }
    }
  }
  return { ...left, values };
}
