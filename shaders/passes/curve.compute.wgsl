// Halves each curved edge until its segments are within the tolerance of it on the screen.

@compute @workgroup_size(32)
fn main(@builtin(global_invocation_id) invocation: vec3u) {
  let element = invocation.x;
  if (element >= draw.elementCount || isHidden(element)) {
    return;
  }
  var start = 0u;
  var span = GRID;
  while (start < GRID) {
    let a = vertexPoint(element, start);
    let b = vertexPoint(element, start + span);
    let error = wallError(element, 0u, start, start + span);
    let isSeen = (sidesBeyond(a, error) & sidesBeyond(b, error)) == 0u;
    if (isSeen && span > 1u && error > allowedError(a, b)) {
      span /= 2u;
      continue;
    }
    if (isSeen) {
      emit(element, vec3u(start, start + span, 0u));
    }
    start += span;
    span = 1u << firstTrailingBit(start);
  }
}
