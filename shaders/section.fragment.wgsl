// Finds the reference point of each fragment of a cover, and keeps those inside the cell. An affine cell takes one solve.

flat varying element: u32;
flat varying plane: vec4f;
flat varying start: vec4f;

const NEWTON_STEPS = 12u;

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  let element = fragmentInputs.element;
  let normal = fragmentInputs.plane.xyz;
  let ray = rayThrough(fragmentInputs.position.xy);
  let depth = (fragmentInputs.plane.w - dot(normal, ray.origin)) / dot(normal, ray.direction);
  let point = ray.origin + ray.direction * depth;
  let placement = fullSize(element);
  let overlap = overlapAt(point, placement);

  var at = fragmentInputs.start.xyz;
  var gradients: mat3x3f;
  var isFound = false;
  for (var n = 0u; n < select(NEWTON_STEPS, 1u, AFFINE); n++) {
    let jet = placedJet(element, placement, at);
    gradients = gradientsOf(jet[1], jet[2], jet[3]);
    let step = (point - jet[0]) * gradients;
    at += select(limited(step, 0.6), step, AFFINE);
    let isClose = length(step) < 3e-4 / f32(DEGREE) || length(point - jet[0]) < 0.25 * overlap;
    isFound = (AFFINE || isClose) && any(gradients[0] != vec3f(0.0));
    if (isFound || insideMargin(at) < -0.1 - 2.0 * length(step)) {
      break;
    }
  }

  var texel: Texel;
  if (isFound && depth > frame.nearDepth && isInside(at, gradients, overlap) && !isClipped(point)) {
    texel = faceTexel(element, at, depth, ray, gradients, normal);
  } else {
    discard;
  }
  fragmentOutputs.fragData0 = vec4u(packLook(texel));
  fragmentOutputs.fragData1 = vec4u(packIdentity(texel));
  // Faces on the plane go behind the cover that yields, and that behind the one that does not.
  let lift = (0.05 * pixelSize(depth) + 1e-6 * (frame.farDepth - frame.nearDepth) * f32(frame.convergence == 0.0)) * (2.0 - fragmentInputs.start.w);
  fragmentOutputs.fragDepth = depthBufferValue(depth - lift);
}
