// Turns a point found on an element into a texel.

// Coefficients that are not numbers are uploaded as 1e18, and real values stay near 1.
const HUGE = 1e8;

fn blankTexel(element: u32, at: vec3f, depth: f32, kind: u32) -> Texel {
  let id = elements[element].x;
  let facing = vec3f(0.0, 0.0, 1.0);
  return Texel(NO_VALUE, 0.0, depth, facing, LINE_REACH, LINE_REACH, id, element, draw.number, referenceOf(element), at, kind);
}

// `steps` holds the change of the reference coordinates across one pixel, to the right and upwards.
fn withField(blank: Texel, steps: mat2x3f) -> Texel {
  var texel = blank;
  if (HAS_FIELD) {
    let found = fieldWithSlope(texel.element, texel.at, steps);
    texel.value = found.x;
    texel.slope = found.y;
  }
  return texel;
}

// `gradients` holds those of u, v and w. Screen-space derivatives come from them, and so never reach across a jump.
fn faceTexel(element: u32, at: vec3f, depth: f32, ray: Ray, gradients: mat3x3f, normal: vec3f) -> Texel {
  let size = pixelSize(depth);
  let slant = dot(normal, ray.direction);
  let climb = ray.direction / select(slant, 1e-4, abs(slant) < 1e-4);
  let right = (frame.right - climb * dot(normal, frame.right)) * size;
  let up = (frame.up - climb * dot(normal, frame.up)) * size;
  let steps = mat2x3f(right * gradients, up * gradients);
  var texel = withField(blankTexel(element, at, depth, FACE), steps);
  texel.normal = facingNormal(normal, ray);
  texel.edgeDistance = nearestWall(at, steps, gradients * size, trueWallsOf(element));
  return texel;
}

fn facingNormal(normal: vec3f, ray: Ray) -> vec3f {
  let facing = select(normal, -normal, dot(normal, ray.direction) > 0.0);
  return vec3f(dot(facing, frame.right), dot(facing, frame.up), -dot(facing, frame.forward));
}

fn pixelsToWall(wall: vec4f, at: vec3f, steps: mat2x3f, gradients: mat3x3f, isTrue: bool) -> f32 {
  let slope = length(wall.xyz * steps);
  // A section that lies in a wall does not cross it.
  if (!isTrue || slope <= 1e-3 * length(gradients * wall.xyz)) {
    return LINE_REACH;
  }
  // Edges fade where elements are a few pixels wide, or they would hide the field.
  let fade = clamp(1.0 - 0.125 / slope, 0.0, 1.0);
  return abs(dot(wall, vec4f(at, 1.0))) / slope + fade;
}

// Neighbours overlap by `reach`, which covers their rounding, so that no pixel falls between them.
fn isWithinWall(wall: vec4f, at: vec3f, gradients: mat3x3f, reach: f32) -> bool {
  return dot(wall, vec4f(at, 1.0)) >= -2e-5 - min(reach * length(gradients * wall.xyz), 0.02);
}

fn overlapAt(point: vec3f, placement: Placement) -> f32 {
  return 0.004 * pixelSize(depthOf(point)) + 5e-7 * (length(point) + length(placement.origin));
}

// Newton's method is only trusted for steps this long on the reference shape.
fn limited(step: vec3f, longest: f32) -> vec3f {
  return step * min(1.0, longest / max(length(step), 1e-20));
}
