// Finds where each pixel's ray meets the isosurface in a piece of a thin cell. core/cuts/thin-boxes.ts lays them out.

flat varying record: u32;

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  let box = work[fragmentInputs.record];
  let element = u32(box.element);
  let placement = fullSize(element);
  let ray = rayThrough(fragmentInputs.position.xy);

  // The ray in the box's coordinates, of which the third runs across the cell.
  let start = ((ray.origin - placement.origin) / placement.scale - box.centre) * box.rows;
  let rate = ray.direction / placement.scale * box.rows;
  var interval = vec2f(firstDepth(), frame.farDepth);
  interval = narrowed(interval, start.x, rate.x, box.low.x, box.high.x);
  interval = narrowed(interval, start.y, rate.y, box.low.y, box.high.y);
  interval = narrowed(interval, start.z, rate.z, box.low.z, box.high.z);

  // From where the ray comes in, and then from where it leaves, since a fold or a silhouette has a root for each.
  let across = box.across * select(-1.0, 1.0, rate.z > 0.0);
  var hit: ThinHit;
  for (var end = 0u; end < 2u && interval.x < interval.y && !hit.isFound; end++) {
    let along = box.steps * (start.xy + rate.xy * interval[end]);
    let base = box.at + along * min(1.0, 0.99 * spanInside(box.at, along).y);
    let span = spanInside(base, across);
    hit = thinHit(element, placement, ray, base + across * clamp(2.0 * f32(end) - 1.0, span.x, span.y), length(across));
    hit.isFound = hit.isFound && depthOf(hit.point) >= firstDepth() && isInDepthRange(depthOf(hit.point)) && !isClipped(hit.point);
  }
  if (!hit.isFound) {
    discard;
  }
  let depth = depthOf(hit.point);
  let normal = unit(cross(unit(hit.tangents[0]), unit(hit.tangents[1])));
  let texel = faceTexel(element, hit.at, depth, hit.steps, facingNormal(normal, ray), trueWallsOf(element));
  emit(texel, depthBufferValue(depthOf(lifted(hit.point, select(-0.5, 0.0, hit.isInside)))));
}
