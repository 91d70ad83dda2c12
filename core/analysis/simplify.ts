import { distance, dot, mix, subtract } from "../vector";
import type { Streamline } from "./streamlines";

/** Of the range of a value along its line. */
const VALUE_TOLERANCE = 1e-3;

/** Without the points that are within `tolerance` of a chord and have its values, by Douglas and Peucker's method. */
export function simplified(line: Streamline, tolerance: number): Streamline {
  const { points, values = [] } = line;
  const allowed = (values.at(0) ?? []).map((_, c) => {
    const finite = values.map((value) => value[c]).filter(Number.isFinite);
    const [min, max] = [Math.min, Math.max].map((pick) => finite.reduce((a, b) => pick(a, b), finite[0]));
    return VALUE_TOLERANCE * (max - min) + 1e-12 * Math.abs(max);
  });
  function excess(first: number, last: number, n: number): number {
    const chord = subtract(points[last], points[first]);
    const t = Math.max(0, Math.min(1, dot(subtract(points[n], points[first]), chord) / dot(chord, chord) || 0));
    const errors = allowed.map(
      (most, c) => Math.abs((1 - t) * values[first][c] + t * values[last][c] - values[n][c]) / most || 0,
    );
    return Math.max(distance(mix(points[first], points[last], t), points[n]) / tolerance, ...errors);
  }
  // Starting from short spans bounds the work, which for a line that winds round and round would be quadratic.
  const kept = points.map((_, n) => n % 64 === 0 || n === points.length - 1);
  function refine(first: number, last: number): void {
    let [worst, most] = [-1, 1];
    for (let n = first + 1; n < last; n++) {
      const own = excess(first, last, n);
      if (own > most) [worst, most] = [n, own];
    }
    if (worst < 0) return;
    kept[worst] = true;
    refine(first, worst);
    refine(worst, last);
  }
  for (let first = 0; first < points.length; first += 64) refine(first, Math.min(first + 64, points.length - 1));
  const isKept = (_: unknown, n: number) => kept[n];
  return { ...line, points: points.filter(isKept), ...(line.values && { values: values.filter(isKept) }) };
}
