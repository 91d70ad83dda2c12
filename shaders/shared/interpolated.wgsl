// The direct path: on a flat piece of an affine element, the rasteriser has already found the reference point.

struct FlatHit {
  point: vec3f,
  at: vec3f,
  // The change of the reference coordinates across one pixel, to the right and upwards, and that of the point.
  steps: mat2x3f,
  moves: mat2x3f,
  normal: vec3f,
  // In pixels, from the pixel's centre to `point`.
  miss: vec2f,
}

// The rasteriser rounds vertices to a grid, so what it interpolates belongs to a place a little off the pixel's centre.
// One step along the screen-space derivatives takes that back.
fn flatHit(pixel: vec2f, point: vec3f, at: vec3f) -> FlatHit {
  // What that step leaves is a thousandth of a pixel, across which only a field of high degree changes visibly.
  if (MAY_BE_STEEP) {
    return sliverHit(pixel, point, at);
  }
  let moves = mat2x3f(dpdx(point), dpdy(point));
  let steps = mat2x3f(dpdx(at), dpdy(at));
  let place = vec2f(dot(point, frame.right), dot(point, frame.up)) / pixelSize(depthOf(point)) + frame.centre;
  let back = clamp(pixel - place, vec2f(-0.5), vec2f(0.5));
  return FlatHit(point + moves * back, at + steps * back, steps, moves, unit(cross(moves[0], moves[1])), vec2f(0.0));
}

// The same where a triangle may be so thin that the rounding has changed its shape, and with it the derivatives.
fn sliverHit(pixel: vec2f, point: vec3f, at: vec3f) -> FlatHit {
  let place = vec2f(dot(point, frame.right), dot(point, frame.up)) / pixelSize(depthOf(point));
  let across = dpdx(place);
  let upwards = dpdy(place);
  let area = across.x * upwards.y - across.y * upwards.x;
  let isFlat = abs(area) < 1e-3;
  let toRounded = mat2x2f(
    select(vec2f(upwards.y, -across.y) / area, vec2f(1.0, 0.0), isFlat),
    select(vec2f(-upwards.x, across.x) / area, vec2f(0.0, 1.0), isFlat));
  let moves = mat2x3f(dpdx(point), dpdy(point)) * toRounded;
  let steps = mat2x3f(dpdx(at), dpdy(at)) * toRounded;
  let back = clamp(pixel - frame.centre - place, vec2f(-0.5), vec2f(0.5));
  return FlatHit(point + moves * back, at + steps * back, steps, moves, unit(cross(moves[0], moves[1])), vec2f(0.0));
}

fn heldAtEdge(hit: FlatHit, ray: Ray) -> FlatHit {
  let way = wayBack(hit.at, hit.steps, hit.normal, ray);
  return FlatHit(hit.point + hit.moves * way, hit.at + hit.steps * way, hit.steps, hit.moves, hit.normal, way);
}
