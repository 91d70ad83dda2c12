flat varying element: u32;
flat varying depth: f32;
flat varying at: vec3f;
varying corner: vec2f;

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  if (draw.markerKind != CONTROL_POINT && length(fragmentInputs.corner) > 1.0) {
    discard;
  }
  let texel = withField(blankTexel(fragmentInputs.element, fragmentInputs.at, fragmentInputs.depth, draw.markerKind), mat2x3f());
  emit(texel, fragmentInputs.position.z);
}
