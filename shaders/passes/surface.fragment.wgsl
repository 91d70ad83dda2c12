// Moves each fragment from its flat sub-triangle to where the pixel's ray meets the true patch.

flat varying element: u32;
varying start: vec2f;
varying corner: vec2f;
varying point: vec3f;

const NEWTON_STEPS = 6u;

fn pixelsToSubTriangleEdge(corner: vec2f) -> f32 {
  let weights = vec3f(corner, 1.0 - corner.x - corner.y);
  let across = dpdx(weights);
  let upwards = dpdy(weights);
  let pixels = weights / max(sqrt(across * across + upwards * upwards), vec3f(1e-12));
  return min(pixels.x, min(pixels.y, pixels.z));
}

// Levenberg's step, which is at most 0.25 long. Where a ray passes beside a thin strip, Newton's is many widths long,
// and shortened as a whole it would get nowhere along the strip.
fn damped(newton: vec2f, jet: mat4x3f, aim: vec3f, direction: vec3f, miss: f32) -> vec2f {
  let a = cross(jet[1], direction) / miss;
  let b = cross(jet[2], direction) / miss;
  let area = dot(cross(a, b), cross(a, b));
  let descent = cross(aim, direction) * mat2x3f(a, b);
  return (area * newton + 4.0 * descent) / (area + 4.0 * (dot(a, a) + dot(b, b)) + 16.0);
}

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  let guideDistance = pixelsToSubTriangleEdge(fragmentInputs.corner);
  let facet = unit(cross(dpdx(fragmentInputs.point), dpdy(fragmentInputs.point)));
  let element = fragmentInputs.element;
  let ray = rayThrough(fragmentInputs.position.xy);
  let placement = shrunk(element);
  let start = keptNear(vec3f(fragmentInputs.start, 0.0), CENTRE);

  var at = start;
  var best = start;
  var bestJet: mat4x3f;
  var leastMiss = 1e30;
  for (var n = 0u; n < NEWTON_STEPS; n++) {
    let jet = placedJet(element, placement, at);
    let offset = ray.origin - jet[0];
    let miss = length(cross(offset, ray.direction));
    // Just outside a silhouette there is no root, and the nearest point has to do.
    if (miss >= leastMiss) {
      break;
    }
    leastMiss = miss;
    best = at;
    bestJet = jet;
    let step = offset * gradientsOf(jet[1], jet[2], -ray.direction);
    let taken = select(step.xy, damped(step.xy, jet, offset / miss, ray.direction, miss), length(step.xy) > 0.25);
    at = keptNear(at + vec3f(taken, 0.0), start);
    if (length(step.xy) < 3e-4 / f32(DEGREE)) {
      // What is left after a step this short is below rounding.
      bestJet[0] += jet * vec4f(0.0, at - best);
      best = at;
      break;
    }
  }
  let normal = unit(cross(bestJet[1], bestJet[2]));
  let steps = stepsOn(normal, depthOf(bestJet[0]), ray, gradientsOf(bestJet[1], bestJet[2], normal));
  let back = limited(steps * wayBack(best, steps, normal, ray), OVERSHOOT);
  let point = bestJet * vec4f(1.0, back);
  discardIfClipped(point);
  let facing = facingNormal(select(normal, facet, frame.faceted > 0.0), ray);
  var texel = faceTexel(element, best + back, depthOf(point), steps, facing, 0xfu);
  texel.miss = missOf(point, ray);
  if (GUIDES) {
    texel.guideDistance = guideDistance;
  }
  emit(texel, fragmentInputs.position.z);
}
