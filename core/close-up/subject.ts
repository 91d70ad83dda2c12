import type { Level } from "../cuts/iso-boxes";
import { noiseIn, snapFor } from "../cuts/straddle";
import type { Polynomial } from "../element/bernstein";
import { cornerSlots, sideSlots } from "../element/lattice";
import { enclosure } from "../element/quantity";
import { SHAPES, type PatchShape } from "../element/shapes";
import { valueWriter } from "../element/value-writer";
import { boxDiagonal, boxOf, dot, pointAt, type Vec3 } from "../vector";
import type { Lens } from "../view/camera";
import type { Equation } from "../view/schema";
import { inCameraSpace } from "./frustum";

/** The function that is 0 on the part of a cell that is drawn. */
export interface LevelSet {
  field: Polynomial;
  level: Level;
  /** The rounding in the field's coefficients. */
  noise: number;
}

/** The same for an expression, which has values and no coefficients. */
export interface FormulaLevelSet {
  valueAt(at: Vec3): number;
  isovalue: number;
  /** That of a polynomial that turns about as often. */
  degree: number;
}

/** One oversized patch, as a close-up samples it. */
export interface Subject {
  shape: PatchShape;
  /** In the camera's space. */
  size: number;
  /** The highest degree along a slanted line, and that of the level's own polynomial. */
  order: number;
  levelDegree: number;
  /** Writes the point in the camera's space, and the level. */
  write(at: Vec3, values: Float64Array, start: number): void;
  /** The rounding in the level, about a reference point. */
  levelNoiseAt(at: Vec3): number;
  /** Bit n is set when the level is 0 all over wall n. */
  flushWalls: number;
  /** Whether the level is nowhere below 0. */
  isAbove: boolean;
}

const ROUNDING = 4e-16;

/** How many times its degree a shape's polynomial has along a slanted line. A pyramid's is rational. */
const SLANT: Partial<Record<PatchShape, number>> = { quadrilateral: 2, prism: 2, hexahedron: 3, pyramid: Infinity };
const orderOf = ({ shape, degree }: Polynomial): number => degree && degree * (SLANT[shape] ?? 1);

export function heightOver(geometry: Polynomial, plane: Equation): LevelSet {
  const { coefficients: points } = geometry;
  const heightAt = (_: unknown, n: number) => dot(plane, pointAt(points, n)) + plane[3];
  const field = {
    ...geometry,
    components: 1,
    coefficients: Float64Array.from({ length: points.length / 3 }, heightAt),
  };
  return { field, level: { component: 0, value: 0 }, noise: noiseIn(plane[3]) };
}

/** The isovalue is taken off first, which keeps the digits of a field that is far from 0. */
function excessOf({ field, level: { component, value } }: LevelSet): Polynomial {
  if (component === null) return field;
  const own = field.coefficients.filter((_, n) => n % field.components === component);
  return { ...field, components: 1, coefficients: own.map((x) => x - value) };
}

function levelOf(levelSet: LevelSet): Pick<Subject, "write" | "levelNoiseAt" | "flushWalls" | "isAbove"> {
  const { component, value } = levelSet.level;
  const excess = excessOf(levelSet);
  const { shape, degree, coefficients } = excess;
  const [writeExcess, writeSizes] = [excess, { ...excess, coefficients: coefficients.map(Math.abs) }].map(valueWriter);
  const found = new Float64Array(excess.components);
  const [min, max] = enclosure(coefficients, excess.components, component === null ? null : 0);
  const snap = component === null ? -Infinity : snapFor(min, max, levelSet.noise);
  // The coefficients of rough data are far larger than its values, so only rounding can be forgiven there.
  const flush = degree > 3 ? Math.min(snap, 1e-12 * (max - min) + levelSet.noise) : snap;
  const atCorners = cornerSlots(shape, degree).map((slot) => coefficients[slot * excess.components]);
  const cornerRange = Math.max(...atCorners) - Math.min(...atCorners);
  const isFlush = (loop: number[]) => sideSlots(shape, degree, loop).every((n) => Math.abs(coefficients[n]) <= flush);
  return {
    write(at, values, start) {
      writeExcess(at, found, 0);
      // A magnitude's square is a polynomial, and so has no crease where the field is 0.
      values[start] = component === null ? found.reduce((sum, x) => sum + x * x, -value * value) : found[0];
    },
    levelNoiseAt(at) {
      writeSizes(at, found, 0);
      // The coefficients near a place are small if the level is 0 there, but were rounded as parts of the whole.
      const rounding = ROUNDING * Math.max(Math.hypot(...found), cornerRange);
      return rounding * (component === null ? 2 * value : 1);
    },
    flushWalls: SHAPES[shape].faces.reduce((bits, loop, wall) => (isFlush(loop) ? bits | (1 << wall) : bits), 0),
    isAbove: min >= -snap,
  };
}

/** An expression of many steps, or with a gradient, rounds this many times more than one sum. */
const FORMULA_GAIN = 100;

function formulaLevelOf(shape: PatchShape, { valueAt, isovalue }: FormulaLevelSet): ReturnType<typeof levelOf> {
  const sizes = [isovalue, ...SHAPES[shape].corners.map(valueAt)].filter(Number.isFinite).map(Math.abs);
  return {
    write: (at, values, start) => void (values[start] = valueAt(at) - isovalue),
    levelNoiseAt: () => FORMULA_GAIN * ROUNDING * Math.max(...sizes),
    ...{ flushWalls: 0, isAbove: false },
  };
}

/** `levelSet` is null for a curve or a surface. */
export function subjectOf(
  geometry: Polynomial,
  affine: boolean,
  levelSet: LevelSet | FormulaLevelSet | null,
  lens: Lens,
): Subject {
  const coefficients = new Float64Array(geometry.coefficients.length);
  for (let n = 0; 3 * n < coefficients.length; n++)
    coefficients.set(inCameraSpace(lens, pointAt(geometry.coefficients, n)), 3 * n);
  const writePoint = valueWriter({ ...geometry, coefficients });
  const [stored, formula] = levelSet && "field" in levelSet ? [levelSet, null] : [null, levelSet];
  const level = stored ? levelOf(stored) : formula && formulaLevelOf(geometry.shape, formula);
  const levelOrder = stored
    ? orderOf(stored.field) * (stored.level.component === null ? 2 : 1)
    : formula
      ? Infinity
      : 0;
  return {
    levelNoiseAt: () => 0,
    flushWalls: 0,
    isAbove: false,
    ...level,
    shape: geometry.shape,
    size: boxDiagonal(boxOf(coefficients)),
    order: Math.max(affine ? 1 : orderOf(geometry), levelOrder),
    levelDegree: (stored?.field ?? formula)?.degree ?? 0,
    write(at, values, start) {
      writePoint(at, values, start);
      level?.write(at, values, start + 3);
    },
  };
}
