/**
 * A pyramid's basis is a polynomial in the coordinates of the cube that collapses onto it. Those have a pole on the
 * plane of the apex, where a Newton step can land. They are held just so far that nothing overflows, since a search
 * also needs true values well outside the cell.
 */
export function pyramidCoordinates(degree: number): string[] {
  const reach = (10 ** (5 / Math.max(degree, 1))).toFixed(1);
  return [
    "let rw = select(1.0 - at.z, 1e-6, abs(1.0 - at.z) < 1e-6);",
    `let u = clamp(at.x / rw, -${reach}, ${reach});`,
    `let v = clamp(at.y / rw, -${reach}, ${reach});`,
  ];
}
