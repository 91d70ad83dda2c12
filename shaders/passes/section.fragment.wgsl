// Keeps the fragments of a cover that are inside its cell. In a curved cell, Newton's method finds their reference points.

flat varying element: u32;
flat varying flags: u32;
flat varying plane: vec4f;
varying point: vec3f;
varying at: vec3f;

const NEWTON_STEPS = 12u;

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  let element = fragmentInputs.element;
  let ray = rayThrough(fragmentInputs.position.xy);
  let hit = sliverHit(fragmentInputs.position.xy, fragmentInputs.point, fragmentInputs.at);
  let normal = fragmentInputs.plane.xyz;
  let depth = (fragmentInputs.plane.w - dot(normal, ray.origin)) / dot(normal, ray.direction);
  let point = ray.origin + ray.direction * depth;
  var at = hit.at;
  var steps = hit.steps;
  var isFound: bool;
  var isOwn: bool;
  if (AFFINE) {
    let overlap = 0.004 + 1e-6 * length(point) / pixelSize(depth);
    isFound = pixelsOutside(at, steps, FLUSH_SLACK) <= overlap;
    isOwn = insideMargin(at) >= 0.0;
    at = pulledInside(at, steps, 4.0 * overlap);
    isFound = isFound && insideMargin(at) > -0.02;
  } else {
    let placement = fullSize(element);
    let overlap = overlapAt(point, placement);
    var gradients: mat3x3f;
    for (var n = 0u; n < NEWTON_STEPS; n++) {
      let jet = placedJet(element, placement, at);
      gradients = gradientsOf(jet[1], jet[2], jet[3]);
      let step = (point - jet[0]) * gradients;
      at += limited(step, 0.6);
      isFound = length(step) < 3e-4 / f32(DEGREE) || length(point - jet[0]) < 0.25 * overlap;
      if (isFound || insideMargin(at) < -0.1 - 2.0 * length(step)) {
        break;
      }
      if (n + 1u == NEWTON_STEPS && insideMargin(at) > 0.0) {
        markInexact(element);
      }
    }
    isFound = isFound && any(gradients[0] != vec3f(0.0)) && isInside(at, gradients, overlap);
    isOwn = insideMargin(at) >= 0.0;
    steps = stepsOn(normal, depth, ray, gradients);
  }
  if (!isFound || isClipped(point)) {
    discard;
  }
  let texel = faceTexel(element, at, depth, steps, facingNormal(normal, ray), fragmentInputs.flags);
  emit(texel, sectionDepth(point, fragmentInputs.flags, isOwn));
}
