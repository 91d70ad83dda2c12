/**
 * A pyramid's basis is a polynomial in the coordinates of the cube that collapses onto it. Those have a pole on the
 * plane of the apex. A Newton step can land there, so they are held near the cube, where nothing overflows.
 */
export const PYRAMID_COORDINATES = [
  "let rw = select(1.0 - at.z, 1e-6, abs(1.0 - at.z) < 1e-6);",
  "let u = clamp(at.x / rw, -0.5, 1.5);",
  "let v = clamp(at.y / rw, -0.5, 1.5);",
];
