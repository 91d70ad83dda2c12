flat varying element: u32;
varying point: vec3f;
varying at: vec3f;

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  let element = fragmentInputs.element;
  let ray = rayThrough(fragmentInputs.position.xy);
  let hit = heldAtEdge(sliverHit(fragmentInputs.position.xy, fragmentInputs.point, fragmentInputs.at), ray);
  discardIfClipped(hit.point);
  let normal = facingNormal(hit.normal, ray);
  var texel = faceTexel(element, keptNear(hit.at, fragmentInputs.at), depthOf(hit.point), hit.steps, normal, trueWallsOf(element));
  texel.miss = hit.miss;
  emit(texel, fragmentInputs.position.z);
}
