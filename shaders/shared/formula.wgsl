// What every derived field needs. shaders/generators/formula.ts adds the expression itself.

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

struct Site {
  at: vec3f,
  point: vec3f,
  gradients: mat3x3f,
  jacobian: f32,
}
