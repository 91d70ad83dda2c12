// Gives each fragment of a ribbon the point of the true curve that is nearest to the pixel's ray.

flat varying element: u32;
varying start: f32;

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  let element = fragmentInputs.element;
  let ray = rayThrough(fragmentInputs.position.xy);
  let placement = shrunk(element);
  var at = vec3f(fragmentInputs.start, 0.0, 0.0);
  var point: vec3f;
  var seen: vec3f;
  for (var n = 0u; n < select(3u, 1u, AFFINE); n++) {
    let jet = placedJet(element, placement, at);
    seen = cross(jet[1], ray.direction);
    let step = dot(cross(ray.origin - jet[0], ray.direction), seen) / max(dot(seen, seen), 1e-30);
    let next = clamp(at.x + clamp(step, -0.1, 0.1), 0.0, 1.0);
    point = jet[0] + jet[1] * (next - at.x);
    at.x = next;
  }
  discardIfClipped(point);
  let depth = depthOf(point);
  let perPixel = pixelSize(depth) * length(ray.direction) / max(length(seen), 1e-20);
  let texel = withField(blankTexel(element, at, depth, LINE), mat2x3f(vec3f(perPixel, 0.0, 0.0), vec3f(0.0)));
  // Lifted, so that a curve shows on the surface that it borders.
  emit(texel, depthBufferValue(max(depth - 3.0 * frame.pixelRatio * pixelSize(depth), frame.nearDepth)));
}
