import { add, cross, length, normalise, scale, subtract, type Vec3 } from "../../core/vector";
import type { PatchGeometry } from "./geometry";
import { cellValues, entryValues, type CellField, type PatchField } from "./patch-field";
import type { Patch } from "./poly-mesh";
import { rotationAbout, rotationBetween, transformed, type Matrix } from "./transforms";
import { unresolved } from "./unresolved";
import { tupleOf } from "./values";

/** Unit normals that differ by less are the same but for the rounding of the points. */
const NORMAL_TOLERANCE = 1e-4;

const transformOf = ({ entries }: Patch) => entries.word("transformType") ?? entries.word("transform");

/** Decomposing moves the faces whose partners went to another processor into a patch that refers to the cyclic one. */
const cyclicOf = ({ field, patch }: PatchField): Patch =>
  field.mesh.patchesByName.get(patch.shownAs) ?? unresolved("the patch that it refers to is missing");

/** The patch whose faces pair with this one's, in the same order. */
function partnerOf(patchField: PatchField): [CellField, Patch] {
  const { field, patch } = patchField;
  const name = cyclicOf(patchField).entries.word("neighbourPatch") ?? unresolved("the patch names no neighbourPatch");
  const [own, other] = ["myProcNo", "neighbProcNo"].map((key) => patch.entries.word(key));
  const side = other === undefined ? field : patchField.onProcessor(Number(other));
  const partner = side?.mesh.patchesByName.get(
    other === undefined ? name : `procBoundary${other}to${own}through${name}`,
  );
  if (!side || partner?.count !== patch.count) unresolved("the faces on its other side are missing");
  return [side, partner];
}

function bestFace(count: number, score: (face: number) => number): number {
  let [best, highest] = [0, -Infinity];
  for (let face = 0; face < count; face++) {
    const own = score(face);
    if (own > highest) [best, highest] = [face, own];
  }
  return best;
}

/** For each face, the rotation that brings its partner to it. Null where the two sides differ only by a shift. */
function rotationsOf(cyclic: Patch, own: PatchGeometry, other: PatchGeometry): ((face: number) => Matrix) | null {
  const transform = transformOf(cyclic);
  if (transform === "translational" || transform === "none" || transform === "noOrdering") return null;
  if (transform === "rotational") {
    const [direction, centre] = ["rotationAxis", "rotationCentre"].map(
      (key) => tupleOf(cyclic.entries.tokens(key), 3) as Vec3,
    );
    const axis = normalise(direction);
    const arm = (side: PatchGeometry, face: number) => subtract(side.face(face).centre, centre);
    const farthest = bestFace(own.count, (face) => length(cross(axis, arm(own, face))));
    const rotation = rotationAbout(axis, arm(other, farthest), arm(own, farthest));
    return () => rotation;
  }
  const fromNormals = (face: number) => {
    if (length(subtract(own.normal(face), other.normal(face))) < NORMAL_TOLERANCE)
      unresolved("the patch turns by half a circle, about an axis that it does not state");
    return rotationBetween(scale(other.normal(face), -1), own.normal(face));
  };
  if (cyclic.type === "nonuniformTransformCyclic") return fromNormals;
  const largest = bestFace(own.count, (face) => own.face(face).area);
  if (length(add(own.normal(largest), other.normal(largest))) < NORMAL_TOLERANCE) return null;
  const rotation = fromNormals(largest);
  return () => rotation;
}

/** Interpolates between the cells on the two sides, by their distances from the face. */
export function cyclic(patchField: PatchField): Float64Array {
  const { field, patch } = patchField;
  const { components } = field;
  const [side, partner] = partnerOf(patchField);
  const rotations = components === 1 ? null : rotationsOf(cyclicOf(patchField), patch.geometry, partner.geometry);
  const beyond = rotations ? transformed(cellValues(side, partner), components, rotations) : cellValues(side, partner);
  return cellValues(field, patch).map((value, at) => {
    if (value === beyond[at]) return value;
    const face = Math.floor(at / components);
    const [near, far] = [patch.geometry.distance(face), partner.geometry.distance(face)];
    return value + ((beyond[at] - value) * near) / (near + far);
  });
}

/** The faces of the two sides do not pair up, so their weights are unknown. Those of a uniform field do not matter. */
export function nonConformalCyclic(patchField: PatchField): Float64Array {
  const { field, patch, condition } = patchField;
  if (condition.has("value")) return entryValues(patchField, "value");
  const values = cellValues(field, patch);
  const turns = field.components > 1 && transformOf(patch) === "rotational" && values.some((value) => value !== 0);
  return field.isUniform && !turns ? values : unresolved("it stores no value, and its two sides are not interpolated");
}
