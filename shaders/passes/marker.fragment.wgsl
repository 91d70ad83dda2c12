flat varying element: u32;
flat varying depth: f32;
varying corner: vec2f;

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  if (draw.markerKind != CONTROL_POINT && length(fragmentInputs.corner) > 1.0) {
    discard;
  }
  let texel = withField(blankTexel(fragmentInputs.element, CENTRE, fragmentInputs.depth, draw.markerKind), mat2x3f());
  fragmentOutputs.fragData0 = vec4u(packLook(texel));
  fragmentOutputs.fragData1 = vec4u(packIdentity(texel));
}
