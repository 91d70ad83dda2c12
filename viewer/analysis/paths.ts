// Samples along a line or a wall, in the one form that plots and tables take.
import type { WallCurve } from "../../core/analysis/wall-curves";
import type { FieldSummary } from "../../core/dataset/manifest";
import { distance, type Vec3 } from "../../core/vector";
import type { Crossing } from "./line";

export interface PathSample {
  distance: number;
  point: Vec3;
  value: number[] | null;
  /** What a table says of where it is, by column. */
  place: Record<string, string | number>;
}

/** Samples that are joined. Two at one distance draw a jump upright. */
export type Path = PathSample[];

/** One field in one run. */
export interface PathSeries {
  run: string;
  field: Pick<FieldSummary, "name" | "componentNames">;
  paths: Path[];
}

/** A new path starts wherever the line has been outside the mesh. */
export function linePaths(crossings: Crossing[]): Path[] {
  const paths: Path[] = [];
  for (const { shape, number, followsGap, samples } of crossings) {
    if (followsGap || paths.length === 0) paths.push([]);
    paths[paths.length - 1].push(...samples.map((sample) => ({ ...sample, place: { shape, element: number } })));
  }
  return paths;
}

/** The distance runs on from one curve to the next. */
export function wallPaths(curves: WallCurve[]): Path[] {
  let along = 0;
  return curves.map(({ points, values }, curve) =>
    points.map((point, n) => ({
      distance: (along += n > 0 ? distance(point, points[n - 1]) : 0),
      point,
      // JSON has null for what is not a number.
      value: values[n].map((value) => value ?? NaN),
      place: { curve: curve + 1 },
    })),
  );
}
