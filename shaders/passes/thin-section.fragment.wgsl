// Keeps the fragments of a cover that are inside its thin curved cell. The level is the height over the plane.

flat varying element: u32;
flat varying flags: u32;
flat varying plane: vec4f;
varying point: vec3f;
varying at: vec3f;

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  let element = fragmentInputs.element;
  let ray = rayThrough(fragmentInputs.position.xy);
  let normal = fragmentInputs.plane.xyz;
  let hit = thinHit(element, fullSize(element), ray, fragmentInputs.at, 2.0);
  // All covers agree on the plane's own depth. But where it is seen edge on, that can be far from the point that is found.
  let onPlane = (fragmentInputs.plane.w - dot(normal, ray.origin)) / dot(normal, ray.direction);
  let found = depthOf(hit.point);
  let slack = 0.25 * pixelSize(found);
  let depth = clamp(onPlane, found - slack, found + slack);
  let point = ray.origin + ray.direction * depth;
  if (hit.isUnsolved) {
    markInexact(element);
  }
  if (!hit.isFound || isClipped(point)) {
    discard;
  }
  let texel = faceTexel(element, hit.at, depth, hit.steps, facingNormal(normal, ray), fragmentInputs.flags);
  emit(texel, sectionDepth(point, fragmentInputs.flags, hit.isInside));
}
