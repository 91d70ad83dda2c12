// Reads the place of an expression from its buffer, whose name the generator puts in.

// A record for each patch: its host's first control point (3 floats), one over the scale of the Jacobian (1), the map
// to the host's reference coordinates (12), a surface's normal (3), the control points' offsets, then each input.
// In a set with thin cells those polynomials lie apart, with their derivatives: see `storesDerivatives` in formula.ts.
var<storage,read> NAME: array<f32>;

fn NAMEVector(at: u32) -> vec3f {
  return vec3f(NAME[at], NAME[at + 1u], NAME[at + 2u]);
}

fn NAMESite(record: u32, onPatch: vec3f) -> Site {
  let axes = mat3x3f(NAMEVector(record + 7u), NAMEVector(record + 10u), NAMEVector(record + 13u));
  let at = NAMEVector(record + 4u) + axes * onPatch;
  let jet = NAMERestJet(record, at);
  // In the element's own unit, since the cube of a very small or large one leaves float32.
  let size = max(length(jet[1]), 1e-30);
  var a = jet[1] / size;
  var b = jet[2] / size;
  var c = jet[3] / size;
  var determinant = dot(a, cross(b, c)) * (size * NAME[record + 3u]) * size * size;
  if (NAMEDimension < 2u) {
    b = unit(cross(a, select(vec3f(1.0, 0.0, 0.0), vec3f(0.0, 1.0, 0.0), abs(a.x) > 0.7)));
    determinant = dot(jet[1], NAMEVector(record + 16u)) * NAME[record + 3u];
  }
  if (NAMEDimension < 3u) {
    c = unit(cross(a, b));
  }
  if (NAMEDimension == 2u) {
    determinant = dot(cross(a, b), NAMEVector(record + 16u)) * (size * NAME[record + 3u]) * size;
  }
  return Site(at, NAMEVector(record) + jet[0], gradientsOf(a, b, c) * (1.0 / size), determinant);
}
