// One step of the Runge-Kutta pair of orders 5 and 4 by Dormand and Prince (1980).
import { add, dot, length, type Vec3 } from "../vector";

const STAGES = [
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
];
const ERROR = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];

export interface Step {
  at: Vec3;
  rate: Vec3;
  error: number;
  /** Whether the direction turned by more than a right angle within it. */
  turnsBack: boolean;
}

/** `rate` is that at `from`. */
export function dormandPrince(rateAt: (at: Vec3) => Vec3, from: Vec3, rate: Vec3, size: number): Step {
  const rates = [rate];
  const blended = (weights: number[], start: Vec3) =>
    weights.reduce((sum, weight, n) => add(sum, rates[n], size * weight), start);
  let at = from;
  for (const weights of STAGES) rates.push(rateAt((at = blended(weights, from))));
  return {
    at,
    rate: rates[6],
    error: length(blended(ERROR, [0, 0, 0])),
    turnsBack: rates.some((other) => dot(other, rate) < 0),
  };
}
