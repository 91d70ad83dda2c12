// The value of a stored field, and its change across a pixel.
fn fieldWithSlope(element: u32, at: vec3f, steps: mat2x3f) -> vec2f {
  let jet = fieldQuantity(element, at);
  // A patch that is constant but for rounding has no isolines.
  let varies = length(jet.yzw) > 3e-7 * abs(jet.x) + 1e-13;
  return vec2f(select(NOT_A_NUMBER, jet.x, abs(jet.x) < HUGE), select(0.0, length(jet.yzw * steps), varies));
}
