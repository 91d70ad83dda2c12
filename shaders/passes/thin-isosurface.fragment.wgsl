// Finds where each pixel's ray meets the isosurface in a piece of a thin cell. core/cuts/thin-boxes.ts lays them out.

var<storage,read> work: array<vec4f>;

flat varying record: u32;

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  let record = fragmentInputs.record;
  let element = u32(work[record].w);
  let placement = fullSize(element);
  let ray = rayThrough(fragmentInputs.position.xy);

  // The ray in the box's coordinates, of which the third runs across the cell.
  let rows = mat3x3f(work[record + 1u].xyz, work[record + 2u].xyz, work[record + 3u].xyz);
  let start = ((ray.origin - placement.origin) / placement.scale - work[record].xyz) * rows;
  let rate = ray.direction / placement.scale * rows;
  let high = work[record + 4u];
  var interval = vec2f(frame.nearDepth, frame.farDepth);
  interval = narrowed(interval, start.x, rate.x, work[record + 1u].w, high.x);
  interval = narrowed(interval, start.y, rate.y, work[record + 2u].w, high.y);
  interval = narrowed(interval, start.z, rate.z, work[record + 3u].w, high.z);

  // From where the ray comes in, and then from where it leaves, since a fold or a silhouette has a root for each.
  let centre = work[record + 5u].xyz;
  let toReference = mat2x3f(work[record + 6u].xyz, work[record + 7u].xyz);
  let across = work[record + 8u].xyz * select(-1.0, 1.0, rate.z > 0.0);
  var hit: ThinHit;
  for (var end = 0u; end < 2u && interval.x < interval.y && !hit.isFound; end++) {
    let along = toReference * (start.xy + rate.xy * interval[end]);
    let base = centre + along * min(1.0, 0.99 * spanInside(centre, along).y);
    let span = spanInside(base, across);
    hit = thinHit(element, placement, ray, base + across * clamp(2.0 * f32(end) - 1.0, span.x, span.y), length(across));
    hit.isFound = hit.isFound && isInDepthRange(depthOf(hit.point)) && !isClipped(hit.point);
  }
  if (!hit.isFound) {
    discard;
  }
  let depth = depthOf(hit.point);
  let normal = unit(cross(unit(hit.tangents[0]), unit(hit.tangents[1])));
  let texel = faceTexel(element, hit.at, depth, hit.steps, facingNormal(normal, ray), trueWallsOf(element));
  fragmentOutputs.fragData0 = vec4u(packLook(texel));
  fragmentOutputs.fragData1 = vec4u(packIdentity(texel));
  fragmentOutputs.fragDepth = depthBufferValue(depthOf(lifted(hit.point, select(-0.5, 0.0, hit.isInside))));
}
