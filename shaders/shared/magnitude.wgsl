// The magnitude of a field, and its derivatives. NAME stands for the field's role in the draw.

fn NAMEQuantity(element: u32, at: vec3f) -> vec4f {
  let components = draw.NAMESize.x;
  var slopes = vec3f(0.0);
  var squared = 0.0;
  var shiftSquared = 0.0;
  var excess = 0.0;
  for (var c = 0u; c < components; c++) {
    let jet = NAMEJet(element, components + c * draw.NAMESize.y, at);
    let whole = NAME[c] + jet.x;
    slopes += whole * jet.yzw;
    squared += whole * whole;
    shiftSquared += NAME[c] * NAME[c];
    excess += jet.x * (whole + NAME[c]);
  }
  // The magnitude less that of the shift, in a form that does not cancel.
  let magnitude = max(sqrt(squared), 1e-30);
  return vec4f(excess / (magnitude + sqrt(shiftSquared)), slopes / magnitude);
}
