import { dimensionOf } from "../../../core/element/shapes";
import { numberAt, type Block, type Field } from "../../../core/mesh/model";
import { usualComponentNames } from "../common/components";
import { baseName, type Source } from "../io/source";
import type { Upload } from "../upload/upload";
import { DictionaryReader, TUPLE_WIDTHS, valuesOf, type Dictionary } from "./dictionary";
import { FoamFile, type NumberList } from "./foam-file";
import type { Patch, PolyMesh } from "./poly-mesh";

const FIELD_CLASS = /^(vol|point)(Scalar|Vector|SphericalTensor|SymmTensor|Tensor)Field(::Internal)?$/;
const SYMMETRIC_NAMES = ["xx", "xy", "xz", "yy", "yz", "zz"];

/** Keys in quotes are regular expressions. Only the usual forms are tried, which cannot take long to match. */
function matches(key: string, name: string): boolean {
  const pattern = key.slice(1);
  if (!key.startsWith('"') || !/^([\w|()-]|\.\*){1,200}$/.test(pattern) || name.length > 100) return false;
  if (pattern.split(".*").length > 4 || pattern.split("(").length > 4) return false;
  try {
    return new RegExp(`^(?:${pattern})$`).test(name);
  } catch {
    return false;
  }
}

/** By name, else by group, else by the last pattern that matches. */
function conditionOf(conditions: Dictionary, { name, groups, type }: Patch): Dictionary | undefined {
  const key =
    [name, ...groups, type].find((own) => conditions.has(own)) ??
    [...conditions.keys()].findLast((key) => matches(key, name));
  const found = key === undefined ? undefined : conditions.get(key);
  return found instanceof Map ? found : undefined;
}

function expanded({ values, uniform }: NumberList, count: number): Float64Array {
  return uniform ? new Float64Array(count * values.length).map((_, n) => values[n % values.length]) : values;
}

/** A patch that stores no values shows those of its cells, except that a wall without slip is at rest. */
function boundaryValues(
  mesh: PolyMesh,
  conditions: Dictionary,
  cells: Float64Array,
  components: number,
): Float64Array | string {
  const first = mesh.patches[0]?.start ?? mesh.owner.length;
  const values = new Float64Array((mesh.owner.length - first) * components);
  for (const patch of mesh.patches) {
    const condition = patch.type === "empty" ? undefined : conditionOf(conditions, patch);
    if (String(condition?.get("type")) === "noSlip") continue;
    const stored = valuesOf(condition?.get("value"), components);
    const start = (patch.start - first) * components;
    if (stored && !stored.uniform && stored.count !== patch.count) {
      return `it has ${stored.count} values on ${patch.name}, which has ${patch.count} faces`;
    }
    if (stored) values.set(expanded(stored, patch.count), start);
    for (let n = 0; !stored && n < patch.count * components; n++) {
      values[start + n] = cells[mesh.owner[patch.start + Math.floor(n / components)] * components + (n % components)];
    }
  }
  return values;
}

function pick({ numbers, count }: Block, values: Float64Array, first: number, components: number): Float64Array {
  if ("first" in numbers)
    return values.subarray((numbers.first - first) * components, (numbers.first - first + count) * components);
  const picked = new Float64Array(count * components);
  for (let n = 0, at = 0; n < count; n++) {
    for (let c = 0; c < components; c++) picked[at++] = values[(numberAt(numbers, n) - first) * components + c];
  }
  return picked;
}

/** Why a file gives no field. */
export interface NoField {
  cause: string;
  /** Its counts are those of another mesh. */
  misfit: boolean;
}

export function readField(source: Source, mesh: PolyMesh, blocks: Block[], upload: Upload): Field | NoField {
  const file = new FoamFile(source);
  const [, place, type, internalOnly] = FIELD_CLASS.exec(file.header.get("class") ?? "") ?? [];
  if (!place) return { cause: "it is not a field in cells or at points", misfit: false };
  const components = TUPLE_WIDTHS.get(type.toLowerCase()) || 1;
  const entries = new DictionaryReader(upload).read(file);
  const entry = entries.get(internalOnly ? "value" : "internalField");
  if (!entry) file.scanner.fail("it has no internalField; the file may be truncated");
  const internal = valuesOf(entry, components);
  if (!internal) return { cause: "its internalField is not given in plain numbers", misfit: false };
  const [count, what] = place === "vol" ? [mesh.cells.starts.length - 1, "cells"] : [mesh.points.length / 3, "points"];
  if (!internal.uniform && internal.count !== count) {
    return { cause: `it has ${internal.count} values, but the mesh has ${count} ${what}`, misfit: true };
  }
  const values = expanded(internal, count);
  const componentNames = components === 6 ? SYMMETRIC_NAMES : usualComponentNames(components);
  const field = { name: baseName(source.name), components, componentNames };
  if (place === "point") return { ...field, atNodes: values, parts: [] };
  const conditions = entries.get("boundaryField");
  const onFaces = boundaryValues(mesh, conditions instanceof Map ? conditions : new Map(), values, components);
  if (typeof onFaces === "string") return { cause: onFaces, misfit: true };
  const parts = blocks.map((block, index) => ({
    block: index,
    layout: null,
    values:
      dimensionOf(block.shape) === 3
        ? pick(block, values, 0, components)
        : pick(block, onFaces, mesh.patches[0].start, components),
  }));
  return { ...field, parts };
}
