import { add, cross, dot, normalise, subtract, type Vec3 } from "../../core/vector";
import { quoted } from "../io/text";
import { cyclic, nonConformalCyclic } from "./cyclic";
import { Dictionary } from "./dictionary";
import { valueAtTime } from "./function1";
import { cellValues, entryValues, onFaces, type PatchField } from "./patch-field";
import { lessNormal, rotationBetween, transformed } from "./transforms";
import { unresolved } from "./unresolved";
import { tupleOf, uniformList } from "./values";

type Evaluate = (patchField: PatchField) => Float64Array;

const zeroGradient: Evaluate = ({ field, patch }) => cellValues(field, patch);

/** A function of time, the same on all faces unless it is a plain list. */
function functionValues(patchField: PatchField, key: string, components = patchField.field.components): Float64Array {
  const { condition, patch, time } = patchField;
  const entry = condition.get(key);
  if ([condition, entry].some((own) => own instanceof Dictionary && (own.has("coordinateSystem") || own.has("scale1"))))
    unresolved("its value is scaled by position, or in a coordinate system of its own");
  if (Array.isArray(entry) && entry[0] === "nonuniform") return entryValues(patchField, key, components);
  return onFaces(uniformList(valueAtTime(condition, key, components, time)), patch);
}

function extrapolated({ field, patch }: PatchField, gradients: Float64Array): Float64Array {
  return cellValues(field, patch).map((value, at) =>
    gradients[at] === 0 ? value : value + gradients[at] * patch.geometry.distance(Math.floor(at / field.components)),
  );
}

/** `valueFraction` of the fixed value, and the rest of the free one. */
function blended(patchField: PatchField, fixed: Float64Array, free: Float64Array): Float64Array {
  const fractions = entryValues(patchField, "valueFraction", 1);
  return free.map((value, at) => {
    const fraction = fractions[Math.floor(at / patchField.field.components)];
    return fraction * fixed[at] + (1 - fraction) * value;
  });
}

/** The mean of the cell's value and its mirror image. */
function symmetry({ field, patch }: PatchField): Float64Array {
  const values = cellValues(field, patch);
  const mirrored = transformed(values, field.components, (face) => lessNormal(patch.geometry.normal(face), 2));
  return values.map((value, at) => (value + mirrored[at]) / 2);
}

const tangential = ({ field, patch }: PatchField, values: Float64Array): Float64Array =>
  transformed(values, field.components, (face) => lessNormal(patch.geometry.normal(face), 1));

/** The cells lie on a coordinate plane. Their values turn with the wedge's side. */
function wedge({ field, patch }: PatchField): Float64Array {
  const values = cellValues(field, patch);
  if (field.components === 1) return values;
  let sum: Vec3 = [0, 0, 0];
  for (let face = 0; face < patch.count; face++) sum = add(sum, patch.geometry.normal(face));
  const normal = normalise(sum);
  const plane = normalise(normal.map((x) => Math.sign(x) * Math.max(Math.abs(x) - 0.5, 0)));
  const rotation = rotationBetween(plane, normal);
  return transformed(values, field.components, () => rotation);
}

function vectorsOn({ field, patch }: PatchField, vectorOf: (face: number) => Vec3): Float64Array {
  if (field.components !== 3) unresolved("its condition is for vectors");
  const values = new Float64Array(3 * patch.count);
  for (let face = 0; face < patch.count; face++) values.set(vectorOf(face), 3 * face);
  return values;
}

function alongNormals(patchField: PatchField, speeds: Float64Array): Float64Array {
  const { condition, patch, time } = patchField;
  const [ramp] = condition.has("ramp") ? valueAtTime(condition, "ramp", 1, time) : [1];
  return vectorsOn(patchField, (face) => add([0, 0, 0], patch.geometry.normal(face), ramp * speeds[face]));
}

function rotatingWallVelocity(patchField: PatchField): Float64Array {
  const { condition, patch, time } = patchField;
  const [origin, axis] = ["origin", "axis"].map((key) => tupleOf(condition.tokens(key), 3));
  const spin = add([0, 0, 0], normalise(axis), valueAtTime(condition, "omega", 1, time)[0]);
  return vectorsOn(patchField, (face) => {
    const { centre, normal } = patch.geometry.face(face);
    const velocity = cross(spin, subtract(centre, origin));
    return add(velocity, normal, -dot(normal, velocity));
  });
}

/** Conditions that OpenFOAM works out as it reads them, whatever `value` they store. */
const ALWAYS_EVALUATED = new Map<string, Evaluate>(
  Object.entries({
    zeroGradient,
    empty: zeroGradient,
    kqRWallFunction: zeroGradient,
    noSlip: ({ field, patch }) => new Float64Array(patch.count * field.components),
    slip: symmetry,
    symmetry,
    symmetryPlane: symmetry,
    wedge,
    cyclic,
    cyclicSlip: cyclic,
    nonuniformTransformCyclic: cyclic,
    // Its stored value is that of the cells on the other side, not that of the faces.
    processorCyclic: cyclic,
    cyclicAMI: nonConformalCyclic,
    cyclicACMI: nonConformalCyclic,
    fixedGradient: (own) => extrapolated(own, entryValues(own, "gradient")),
    mixed: (own) => blended(own, entryValues(own, "refValue"), extrapolated(own, entryValues(own, "refGradient"))),
    partialSlip(own) {
      const free = tangential(own, zeroGradient(own));
      return blended(own, own.condition.has("refValue") ? entryValues(own, "refValue") : free.map(() => 0), free);
    },
    fixedNormalSlip(own) {
      if (own.field.components !== 3) unresolved("its condition is evaluated for vectors only");
      const fixed = entryValues(own, "fixedValue");
      const change = tangential(
        own,
        zeroGradient(own).map((value, at) => value - fixed[at]),
      );
      return change.map((value, at) => fixed[at] + value);
    },
    surfaceNormalFixedValue: (own) => alongNormals(own, entryValues(own, "refValue", 1)),
    fixedFluxPressure: (own) =>
      own.condition.has("value") && own.condition.has("gradient") ? entryValues(own, "value") : zeroGradient(own),
  } satisfies Record<string, Evaluate>),
);

/** Each face has the fixed value or its cell's, by the direction of the flow. That matters only where the two differ. */
function eitherWay(patchField: PatchField, key: string): Float64Array {
  const [fixed, free] = [entryValues(patchField, key), zeroGradient(patchField)];
  const agree = fixed.every((value, at) => value === free[at]);
  return agree ? free : unresolved("its condition stores no value, and depends on the direction of the flow");
}

const freestream: Evaluate = (own) => entryValues(own, "freestreamValue");

/** Conditions that OpenFOAM works out when they store no `value`. */
const EVALUATED_WITHOUT_VALUE = new Map<string, Evaluate>(
  Object.entries({
    uniformFixedValue: (own) => functionValues(own, "uniformValue"),
    uniformFixedGradient: (own) => extrapolated(own, functionValues(own, "uniformGradient")),
    uniformNormalFixedValue: (own) => alongNormals(own, functionValues(own, "uniformValue", 1)),
    rotatingWallVelocity,
    totalPressure: (own) => entryValues(own, "p0"),
    uniformTotalPressure: (own) => functionValues(own, "p0"),
    inletOutlet: (own) => eitherWay(own, "inletValue"),
    outletInlet: (own) => eitherWay(own, "outletValue"),
    freestream,
    freestreamPressure: freestream,
    freestreamVelocity: freestream,
    overset: zeroGradient,
    internal: zeroGradient,
  } satisfies Record<string, Evaluate>),
);

/** The values that OpenFOAM has on a patch once it has read the field. */
export function patchValues(patchField: PatchField): Float64Array {
  const { condition } = patchField;
  const type = condition.word("type");
  const evaluate = ALWAYS_EVALUATED.get(type ?? "");
  if (evaluate) return evaluate(patchField);
  if (condition.has("value")) return entryValues(patchField, "value");
  if (type === undefined) unresolved(condition.gap ?? "its condition has no type");
  const fallback = EVALUATED_WITHOUT_VALUE.get(type);
  return fallback ? fallback(patchField) : unresolved(`its condition ${quoted(type)} stores no value`);
}
