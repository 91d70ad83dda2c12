import type { Dictionary } from "./dictionary";
import type { NumberList } from "./foam-file";
import type { Patch, PolyMesh } from "./poly-mesh";
import { expanded, valuesOf } from "./values";

/** A field's counts are those of another mesh. */
export class Misfit extends Error {}

/** A field in the cells of one mesh: a region, or a processor's share of it. */
export interface CellField {
  mesh: PolyMesh;
  components: number;
  values: Float64Array;
  isUniform: boolean;
}

/** A field on one patch, with all that its condition may depend on. */
export interface PatchField {
  field: CellField;
  patch: Patch;
  condition: Dictionary;
  time: number | null;
  /** The same field on another processor. */
  onProcessor(processor: number): CellField | undefined;
}

/** For each face of a patch, the value of its cell. */
export function cellValues({ mesh, components, values }: CellField, { start, count }: Patch): Float64Array {
  const result = new Float64Array(count * components);
  for (let face = start, at = 0; face < start + count; face++) {
    for (let c = 0; c < components; c++) result[at++] = values[mesh.owner[face] * components + c];
  }
  return result;
}

export function onFaces(list: NumberList, { name, count }: Patch): Float64Array {
  if (!list.uniform && list.count !== count)
    throw new Misfit(`it has ${list.count} values on ${name}, which has ${count} faces`);
  return expanded(list, count);
}

/** An entry of the condition that holds a value for each face. */
export const entryValues = ({ field, patch, condition }: PatchField, key: string, components = field.components) =>
  onFaces(valuesOf(condition.tokens(key), components), patch);
