flat varying element: u32;
varying at: vec2f;
varying point: vec3f;

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  let element = fragmentInputs.element;
  let start = vec3f(fragmentInputs.at, 0.0);
  let ray = rayThrough(fragmentInputs.position.xy);
  let hit = heldAtEdge(flatHit(fragmentInputs.position.xy, fragmentInputs.point, start), ray);
  discardIfClipped(hit.point);
  let own = polygonNormalOf(element);
  let normal = facingNormal(select(hit.normal, own, any(own != vec3f(0.0))), ray);
  var texel = faceTexel(element, keptNear(hit.at, start), depthOf(hit.point), hit.steps, normal, trueWallsOf(element));
  texel.miss = hit.miss;
  if (GUIDES) {
    let diagonal = pixelsToWall(vec4f(1.0, -1.0, 0.0, 0.0), hit.at, hit.steps, CORNERS == 4u);
    texel.guideDistance = min(nearestWall(hit.at, hit.steps, 0xfu), diagonal);
  }
  emit(texel, fragmentInputs.position.z);
}
