// A straight segment of a streamline. As a tube, it has the normals and the depths of a cylinder as wide as its ribbon.

flat varying element: u32;
varying start: f32;

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  let element = fragmentInputs.element;
  let ray = rayThrough(fragmentInputs.position.xy);
  let at = vec3f(clamp(fragmentInputs.start, 0.0, 1.0), 0.0, 0.0);
  let jet = placedJet(element, fullSize(element), at);
  discardIfClipped(jet[0]);
  let depth = depthOf(jet[0]);
  let radius = 0.5 * draw.lineWidth * pixelSize(depth);
  let side = unit(cross(jet[1], ray.direction));
  let aside = clamp(dot(ray.origin - jet[0], side) / radius, -1.0, 1.0);
  let rise = sqrt(1.0 - aside * aside);
  var texel = withField(blankTexel(element, at, depth, draw.markerKind), mat2x3f());
  texel.normal = facingNormal(side * aside + unit(cross(jet[1], side)) * rise, ray);
  // Lifted, so that a line shows on the section or the wall that it is confined to.
  emit(texel, depthBufferValue(max(depth - radius * (1.0 + rise) - 2.0 * frame.pixelRatio * pixelSize(depth), frame.nearDepth)));
}
