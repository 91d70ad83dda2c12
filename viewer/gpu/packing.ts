import { basisValues } from "../../core/element/bernstein";
import { coefficientCount } from "../../core/element/lattice";
import { SHAPES } from "../../core/element/shapes";
import { faceBend, runsBackwards, wallBend, wallSlots } from "../../core/patches/bends";
import { ALL_WALLS, patchReader, type PatchSet } from "../../core/patches/patch-set";
import type { Vec3 } from "../../core/vector";
import type { Part } from "../scene/scene";

// The layouts that shaders/shared/element.wgsl and shaders/generators/specialise.ts read.

export function packPoints({ points, index, shape, degree }: PatchSet, origin: Vec3): Float32Array {
  const stride = index ? 8 : 12;
  const perPatch = 3 * coefficientCount(shape, degree);
  const packed = new Float32Array((points.length / 3) * stride);
  for (let from = 0, at = 0; from < points.length; from += 3, at += stride) {
    for (let axis = 0; axis < 3; axis++) {
      const x = points[from + axis] - origin[axis];
      packed[at + axis] = x;
      packed[at + 4 + axis] = x - Math.fround(x);
      if (!index) packed[at + 8 + axis] = points[from + axis] - points[from - (from % perPatch) + axis];
    }
  }
  return packed;
}

const hasBends = ({ affine, shape }: PatchSet): boolean => !affine && SHAPES[shape].dimension < 3;

export const hasExtras = (set: PatchSet): boolean => hasBends(set) || set.centres !== undefined;

export function packElements({ set, ids, references }: Part): Uint32Array {
  const packed = new Uint32Array(2 * set.count);
  const walls = hasBends(set) && set.degree > 1 ? wallSlots(set.shape, set.degree) : [];
  const geometryOf = patchReader(set);
  for (let patch = 0; patch < set.count; patch++) {
    let flags = references[patch] | ((set.trueWalls?.[patch] ?? ALL_WALLS) << 22);
    if (walls.length > 0) {
      const { coefficients } = geometryOf(patch);
      walls.forEach((slots, wall) => (flags |= Number(runsBackwards(coefficients, slots)) << (28 + wall)));
    }
    packed[2 * patch] = ids[patch];
    packed[2 * patch + 1] = flags;
  }
  return packed;
}

/** The same elements, with some given the reference `hidden`. */
export function withHidden(elements: Uint32Array, patches: number[], hidden: number): Uint32Array {
  const packed = elements.slice();
  for (const patch of patches) packed[2 * patch + 1] = hidden;
  return packed;
}

export function packExtras(set: PatchSet): Float32Array {
  const { shape, degree, count, centres, normals } = set;
  const packed = new Float32Array(12 * count);
  const geometryOf = patchReader(set);
  const weights = basisValues(shape, degree, SHAPES[shape].centre);
  const walls = set.affine ? [] : wallSlots(shape, degree);
  for (let patch = 0, at = 0; patch < count; patch++, at += 12) {
    const geometry = geometryOf(patch);
    const c = geometry.coefficients;
    for (let wall = 0; wall < walls.length; wall++) packed[at + wall] = wallBend(geometry, walls[wall]);
    for (let axis = 0; axis < 3; axis++) {
      let centre = 0;
      for (let slot = 0; slot < weights.length; slot++) centre += weights[slot] * (c[3 * slot + axis] - c[axis]);
      packed[at + 4 + axis] = centres ? centres[3 * patch + axis] - c[axis] : centre;
      packed[at + 8 + axis] = normals?.[3 * patch + axis] ?? 0;
    }
    packed[at + 7] = set.affine ? 0 : faceBend(geometry);
  }
  return packed;
}
