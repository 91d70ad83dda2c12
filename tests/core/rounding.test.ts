import { expect, test } from "vitest";
import { roundCentre, roundWithin } from "../../app/stage/rounding";

test("a proposed value loses only the digits that its extent makes noise", () => {
  expect(roundWithin(-0.0551212409, 2.17)).toBe(-0.055);
  expect(roundWithin(101325.00123456, 0.02)).toBe(101325.00123);
  const height = 4_200_000.123456789;
  expect(roundCentre({ min: [-1, 0, height], max: [1 + 4e-16, 2.0584, height] })).toEqual([0, 1.029, height]);
});
