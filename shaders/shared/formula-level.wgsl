// The value of the expression whose isosurface is drawn, and its derivatives along u, v and w. Those are differences,
// as an expression with a gradient has no derivative here. They only steer the search and light the surface.
fn levelQuantity(element: u32, at: vec3f) -> vec4f {
  let record = element * levelRecordFloats;
  let step = 4e-3 / LEVEL_DEGREE;
  var values: vec4f;
  for (var n = 0u; n < 4u; n++) {
    let isThis = vec4u(n) == vec4u(0u, 1u, 2u, 3u);
    values = select(values, vec4f(levelFormula(record, levelSite(record, at + step * vec3f(isThis.yzw)))), isThis);
  }
  // A sample beyond the cell may be undefined, which says nothing of the colouring.
  isUndefined = false;
  return vec4f(values.x, (values.yzw - values.x) / step);
}

// The value alone, which is huge where it is undefined.
fn levelValue(element: u32, at: vec3f) -> f32 {
  let record = element * levelRecordFloats;
  isUndefined = false;
  let value = levelFormula(record, levelSite(record, at));
  return select(value, HUGE, isUndefined);
}
