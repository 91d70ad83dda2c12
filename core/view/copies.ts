// Mirrored and turned copies of all that a view draws, for half models and blade passages.
import { z } from "zod";
import {
  AXES,
  add,
  boxCorners,
  boxOf,
  cross,
  dot,
  length,
  normalise,
  scale,
  unitVector,
  type Box,
  type Vec3,
} from "../vector";
import type { Lens } from "./camera";
import { equationSchema, vec3 } from "./values";

export const MAX_MIRRORS = 3;
/** With the original. */
export const MAX_COPIES = 128;

export const copiesSchema = z
  .strictObject({
    /** Each doubles what there is so far. */
    mirrors: z.array(equationSchema).max(MAX_MIRRORS).default([]),
    /** `count` of the `sectors` that make a whole turn, anticlockwise about the axis, after the mirrors. */
    rotation: z
      .strictObject({
        centre: vec3.default([0, 0, 0]),
        axis: vec3.refine((axis) => length(axis) > 0, { error: "an axis needs a direction" }),
        sectors: z.int().min(2).max(3600),
        count: z.int().min(1).max(MAX_COPIES),
      })
      .nullable()
      .default(null),
  })
  .refine(({ mirrors, rotation }) => 2 ** mirrors.length * (rotation?.count ?? 1) <= MAX_COPIES, {
    error: `at most ${MAX_COPIES} copies`,
  });

export type Copies = z.output<typeof copiesSchema>;

/** A move that keeps distances: where the three axes and the origin go. */
export interface Copy {
  /** Its place among a view's copies, of which the original is 0. */
  number: number;
  axes: Vec3[];
  origin: Vec3;
}

const ORIGINAL: Copy = { number: 0, axes: AXES.map(unitVector), origin: [0, 0, 0] };

const turned = ({ axes }: Copy, vector: Vec3): Vec3 =>
  axes.reduce<Vec3>((sum, axis, n) => add(sum, axis, vector[n]), [0, 0, 0]);

const turnedBack = ({ axes }: Copy, vector: Vec3) => axes.map((axis) => dot(axis, vector)) as Vec3;

export const onCopy = (copy: Copy | undefined, point: Vec3): Vec3 =>
  copy ? add(copy.origin, turned(copy, point)) : point;

/** The lens that sees the original as the given one sees the copy. For a mirror it is left-handed. */
export function lensOnOriginal(copy: Copy | undefined, lens: Lens): Lens {
  if (!copy) return lens;
  const [right, up, forward] = [lens.right, lens.up, lens.forward].map((axis) => turnedBack(copy, axis));
  return { ...lens, right, up, forward, target: turnedBack(copy, add(lens.target, copy.origin, -1)) };
}

/** `move` is linear about `centre`. */
const moved = ({ axes, origin }: Copy, centre: Vec3, move: (vector: Vec3) => Vec3): Copy => ({
  number: 0,
  axes: axes.map(move),
  origin: add(centre, move(add(origin, centre, -1))),
});

/** All but the original. */
export function copiesOf(copies: Copies | null): Copy[] {
  let all = [ORIGINAL];
  for (const equation of copies?.mirrors ?? []) {
    const normal = normalise(equation);
    const reflect = (vector: Vec3) => add(vector, normal, -2 * dot(normal, vector));
    all = [...all, ...all.map((copy) => moved(copy, scale(normal, -equation[3] / length(equation)), reflect))];
  }
  if (copies?.rotation) {
    const [{ centre, sectors, count }, axis, first] = [copies.rotation, normalise(copies.rotation.axis), all];
    all = Array.from({ length: Math.min(count, sectors) }, (_, n) => {
      const [cos, sin] = [Math.cos, Math.sin].map((wave) => wave((2 * Math.PI * n) / sectors));
      const turn = (vector: Vec3) =>
        add(add(scale(vector, cos), cross(axis, vector), sin), axis, (1 - cos) * dot(axis, vector));
      return first.map((copy) => moved(copy, centre, turn));
    }).flat();
  }
  return all.map((copy, number) => ({ ...copy, number })).slice(1);
}

/** Where a place that was picked on some copy is drawn. */
export const drawnPoint = (copies: Copies | null, { point, copy = 0 }: { point: Vec3; copy?: number }): Vec3 =>
  copy > 0 ? onCopy(copiesOf(copies).at(copy - 1), point) : point;

export const boxWithCopies = (box: Box, copies: Copy[]): Box =>
  boxOf([undefined, ...copies].flatMap((copy) => boxCorners(box).flatMap((corner) => onCopy(copy, corner))));
