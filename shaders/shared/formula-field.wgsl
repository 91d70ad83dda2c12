// The value, and its change across a pixel. That is a difference, as a formula with a gradient has no derivative here.
fn fieldWithSlope(element: u32, at: vec3f, steps: mat2x3f) -> vec2f {
  let record = element * fieldRecordFloats;
  let lengths = vec2f(length(steps[0]), length(steps[1]));
  // Short against the pixel, but long enough for float32 to tell its ends apart.
  let spans = clamp(0.25 * lengths, vec2f(1e-4), vec2f(1e-2)) / max(lengths, vec2f(1e-20));
  var values: vec3f;
  var isKnown = true;
  for (var n = 0u; n < select(1u, 3u, draw.wantsSlope != 0u); n++) {
    let value = fieldFormula(record, fieldSite(record, at + steps * (spans * vec2f(f32(n == 1u), f32(n == 2u)))));
    isKnown = isKnown && (n > 0u || (!isUndefined && abs(value) < 1e30));
    values = select(values, vec3f(value), vec3u(n) <= vec3u(0u, 1u, 2u));
  }
  let changes = vec2f(values.y, select(values.x, values.z, draw.wantsSlope != 0u)) - values.x;
  let varies = !isUndefined && length(changes) > 1e-7 * abs(values.x);
  return vec2f(select(NOT_A_NUMBER, values.x, isKnown), select(0.0, length(changes / spans), varies));
}
