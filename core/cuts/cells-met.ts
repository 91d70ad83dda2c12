import type { GeometryChunk } from "../dataset/chunk";
import { enclosure, quantityAt } from "../element/quantity";
import type { PatchField } from "../patches/patch-set";
import type { Equation } from "../view/schema";
import type { Level } from "./iso-boxes";
import { heightsOver, meetsZero, noiseIn, polyhedraWhere, straddling, type Heights } from "./straddle";

/** A chunk, or patches made from one. */
type Cells = Pick<GeometryChunk, "points" | "index"> & Partial<Pick<GeometryChunk, "poly">>;
type Values = Omit<PatchField, "degree">;

/** The cells whose control points reach a plane, which has a unit normal. */
export function cellsOnPlane({ points, index, poly }: Cells, count: number, plane: Equation): Uint32Array {
  const heights = heightsOver(points, plane);
  if (!poly) return straddling(heights, index, (index ?? heights.values).length / count);
  return polyhedraWhere(poly, heights, (min, max) => meetsZero(min, max, heights.noise));
}

export function heightsAbove({ values, components }: Values, { component, value }: Level): Heights {
  const heights = new Float64Array(values.length / components);
  for (let n = 0; n < heights.length; n++) heights[n] = quantityAt(values, n, components, component) - value;
  return { values: heights, noise: noiseIn(value) };
}

/** The cells in which a field may take a value. */
export function cellsAtLevel({ index: corners, poly }: Cells, count: number, field: Values, level: Level): Uint32Array {
  const { values, components } = field;
  if (poly && field.pooled) {
    const heights = heightsAbove(field, level);
    // A magnitude can dip between vertices, so only its upper bound holds.
    if (level.component === null) return polyhedraWhere(poly, heights, (_, max) => max >= 0, true);
    return polyhedraWhere(poly, heights, (min, max) => meetsZero(min, max, heights.noise));
  }
  const index = field.pooled ? corners : null;
  const size = (index?.length ?? values.length / components) / count;
  if (level.component !== null) return straddling(heightsAbove(field, level), index, size);
  const coefficients = new Float64Array(size * components);
  const found: number[] = [];
  for (let cell = 0; cell < count; cell++) {
    for (let slot = cell * size, at = 0; at < coefficients.length; slot++) {
      for (let c = 0; c < components; c++) coefficients[at++] = values[components * (index ? index[slot] : slot) + c];
    }
    const [min, max] = enclosure(coefficients, components, null);
    if (min <= level.value && level.value <= max) found.push(cell);
  }
  return Uint32Array.from(found);
}
