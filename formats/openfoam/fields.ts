import { dimensionOf } from "../../core/element/shapes";
import { numberAt, type Block, type Field } from "../../core/mesh/model";
import { usualComponentNames } from "../common/components";
import { baseName, type Source } from "../io/source";
import { boundaryValues, type PatchDoubt } from "./boundary";
import { Dictionary, wordsOf } from "./dictionary";
import { DictionaryReader } from "./dictionary-reader";
import { unitOf } from "./dimensions";
import { FoamFile, TUPLE_WIDTHS } from "./foam-file";
import type { Includes } from "./includes";
import { Misfit, type CellField, type PatchField } from "./patch-field";
import type { PatternMatcher } from "./patterns";
import type { PolyMesh } from "./poly-mesh";
import { attempt, unresolved, Unresolved } from "./unresolved";
import { expanded, tupleOf, valuesOf } from "./values";

const FIELD_CLASS = /^(vol|point)(Scalar|Vector|SphericalTensor|SymmTensor|Tensor)Field(::Internal)?$/;
const SYMMETRIC_NAMES = ["xx", "xy", "xz", "yy", "yz", "zz"];

/** A field's file, read but with its conditions not yet evaluated: some depend on the files of other processors. */
export interface FieldFile extends CellField {
  name: string;
  unit: string | undefined;
  atPoints: boolean;
  /** Null for a class of field that has none. */
  conditions: Dictionary | null;
  /** OpenFOAM adds it to every value, on the patches too. */
  referenceLevel: number[] | null;
  matcher: PatternMatcher;
  /** Why some of the file's entries may be missing. */
  gaps: Set<string>;
}

/** Throws `Unresolved` or `Misfit` when the file gives no field. */
export function readFieldFile(source: Source, mesh: PolyMesh, includes: Includes): FieldFile {
  const file = new FoamFile(source);
  const [, place, type, internalOnly] = FIELD_CLASS.exec(file.header.get("class") ?? "") ?? [];
  if (!place) unresolved("it is not a field in cells or at points");
  const components = TUPLE_WIDTHS.get(type.toLowerCase()) || 1;
  const reader = new DictionaryReader(includes);
  const entries = reader.read(file);
  const key = internalOnly ? "value" : "internalField";
  if (!entries.has(key) && !entries.gap) file.scanner.fail("it has no internalField; the file may be truncated");
  const internal = attempt(() => valuesOf(entries.tokens(key), components));
  if (internal instanceof Unresolved) unresolved(`its internalField is not known (${internal.message})`);
  const [count, what] = place === "vol" ? [mesh.cells.starts.length - 1, "cells"] : [mesh.points.length / 3, "points"];
  if (!internal.uniform && internal.count !== count)
    throw new Misfit(`it has ${internal.count} values, but the mesh has ${count} ${what}`);
  const hasLevel = !internalOnly && entries.has("referenceLevel");
  const level = hasLevel ? attempt(() => tupleOf(entries.tokens("referenceLevel"), components)) : null;
  if (level instanceof Unresolved) unresolved(`its referenceLevel is not known (${level.message})`);
  const conditions = entries.get("boundaryField");
  return {
    name: baseName(source.name),
    unit: unitOf(wordsOf(entries.get("dimensions"))),
    mesh,
    components,
    values: expanded(internal, count),
    isUniform: internal.uniform,
    atPoints: place === "point",
    conditions: internalOnly ? null : conditions instanceof Dictionary ? conditions : new Dictionary(),
    referenceLevel: level,
    matcher: reader.matcher,
    gaps: reader.gaps,
  };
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

/** The field on the blocks of its mesh. Throws `Misfit` when a patch has the values of another mesh. */
export function fieldOn(
  blocks: Block[],
  file: FieldFile,
  around: Pick<PatchField, "time" | "onProcessor">,
): { field: Field; doubts: PatchDoubt[] } {
  const { name, unit, mesh, components, referenceLevel } = file;
  const raised = (values: Float64Array) =>
    referenceLevel ? values.map((value, at) => value + referenceLevel[at % components]) : values;
  const componentNames = components === 6 ? SYMMETRIC_NAMES : usualComponentNames(components);
  const [field, inside] = [{ name, unit, components, componentNames }, raised(file.values)];
  if (file.atPoints) return { field: { ...field, atNodes: inside, parts: [] }, doubts: [] };
  const { values, doubts } = boundaryValues({ ...around, field: file }, file.conditions, file.matcher);
  const onFaces = raised(values);
  const parts = blocks.map((block, index) => ({
    block: index,
    layout: null,
    values:
      dimensionOf(block.shape) === 3
        ? pick(block, inside, 0, components)
        : pick(block, onFaces, mesh.patches[0].start, components),
  }));
  return { field: { ...field, parts }, doubts };
}
