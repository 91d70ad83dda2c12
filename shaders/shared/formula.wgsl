// What every derived field needs. shaders/generators/formula.ts adds the expression itself.

// A record for each patch: its host's first control point (3 floats), one over the scale of the Jacobian (1), the map
// to the host's reference coordinates (12), a surface's normal (3), the control points' offsets, then each input.
// In a set with thin cells those polynomials lie apart, with their derivatives: see `storesDerivatives` in formula.ts.
var<storage,read> field: array<f32>;

var<private> isUndefined: bool;

fn undefinedWhen(isOutside: bool, value: f32) -> f32 {
  isUndefined = isUndefined || isOutside;
  return select(value, 1.0, isOutside);
}

// A constant expression that overflows would not compile; a computed one only gives a value that is not shown.
fn runtime(value: f32) -> f32 {
  return value;
}

fn checked(jet: vec4f) -> vec4f {
  return vec4f(undefinedWhen(!(abs(jet.x) < HUGE), jet.x), jet.yzw);
}

// WGSL promises the accuracy of sin and cos only within half a turn of 0. A turn is taken off in two parts, of
// which the first has so few digits that its product is exact.
fn withinTurn(angle: f32) -> f32 {
  let turns = round(angle * 0.15915494);
  return fence(angle - turns * 6.28125) - turns * 0.0019353072;
}

fn power(base: f32, exponent: f32) -> f32 {
  let size = select(pow(abs(base), exponent), f32(exponent == 0.0), base == 0.0);
  let isOutside = (base < 0.0 && fract(exponent) != 0.0) || (base == 0.0 && exponent < 0.0);
  return undefinedWhen(isOutside, select(size, -size, base < 0.0 && fract(0.5 * exponent) != 0.0));
}

fn storedVector(at: u32) -> vec3f {
  return vec3f(field[at], field[at + 1u], field[at + 2u]);
}

struct Site {
  at: vec3f,
  point: vec3f,
  gradients: mat3x3f,
  jacobian: f32,
}

fn siteOf(record: u32, onPatch: vec3f) -> Site {
  let axes = mat3x3f(storedVector(record + 7u), storedVector(record + 10u), storedVector(record + 13u));
  let at = storedVector(record + 4u) + axes * onPatch;
  let jet = restJet(record, at);
  // In the element's own unit, since the cube of a very small or large one leaves float32.
  let size = max(length(jet[1]), 1e-30);
  var a = jet[1] / size;
  var b = jet[2] / size;
  var c = jet[3] / size;
  var determinant = dot(a, cross(b, c)) * (size * field[record + 3u]) * size * size;
  if (HOST_DIMENSION < 2u) {
    b = unit(cross(a, select(vec3f(1.0, 0.0, 0.0), vec3f(0.0, 1.0, 0.0), abs(a.x) > 0.7)));
    determinant = dot(jet[1], storedVector(record + 16u)) * field[record + 3u];
  }
  if (HOST_DIMENSION < 3u) {
    c = unit(cross(a, b));
  }
  if (HOST_DIMENSION == 2u) {
    determinant = dot(cross(a, b), storedVector(record + 16u)) * (size * field[record + 3u]) * size;
  }
  return Site(at, storedVector(record) + jet[0], gradientsOf(a, b, c) * (1.0 / size), determinant);
}

// The value, and its change across a pixel. That is a difference, as a formula with a gradient has no derivative here.
fn fieldWithSlope(element: u32, at: vec3f, steps: mat2x3f) -> vec2f {
  let record = element * RECORD_FLOATS;
  let lengths = vec2f(length(steps[0]), length(steps[1]));
  // Short against the pixel, but long enough for float32 to tell its ends apart.
  let spans = clamp(0.25 * lengths, vec2f(1e-4), vec2f(1e-2)) / max(lengths, vec2f(1e-20));
  var values: vec3f;
  var isKnown = true;
  for (var n = 0u; n < select(1u, 3u, draw.wantsSlope != 0u); n++) {
    let value = formulaAt(record, siteOf(record, at + steps * (spans * vec2f(f32(n == 1u), f32(n == 2u)))));
    isKnown = isKnown && (n > 0u || (!isUndefined && abs(value) < 1e30));
    values = select(values, vec3f(value), vec3u(n) <= vec3u(0u, 1u, 2u));
  }
  let changes = vec2f(values.y, select(values.x, values.z, draw.wantsSlope != 0u)) - values.x;
  let varies = !isUndefined && length(changes) > 1e-7 * abs(values.x);
  return vec2f(select(NOT_A_NUMBER, values.x, isKnown), select(0.0, length(changes / spans), varies));
}
