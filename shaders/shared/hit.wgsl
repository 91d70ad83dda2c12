// Turns a point found on an element into a texel.

// Coefficients that are not numbers are uploaded as 1e18, and real values stay near 1.
const HUGE = 1e8;

fn blankTexel(element: u32, at: vec3f, depth: f32, kind: u32) -> Texel {
  let id = elements[element].x;
  let facing = vec3f(0.0, 0.0, 1.0);
  let reference = referenceOf(element);
  return Texel(NO_VALUE, 0.0, depth, vec2f(0.0), facing, LINE_REACH, LINE_REACH, id, element, draw.number, reference, at, kind);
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

// Screen-space derivatives from the gradients of u, v and w, so that they never reach across a jump.
fn stepsOn(normal: vec3f, depth: f32, ray: Ray, gradients: mat3x3f) -> mat2x3f {
  let size = pixelSize(depth);
  let slant = dot(normal, ray.direction);
  let climb = ray.direction / select(slant, 1e-4, abs(slant) < 1e-4);
  let right = (frame.right - climb * dot(normal, frame.right)) * size;
  let up = (frame.up - climb * dot(normal, frame.up)) * size;
  return mat2x3f(right * gradients, up * gradients);
}

// `walls` has a bit for each wall that is outlined.
fn faceTexel(element: u32, at: vec3f, depth: f32, steps: mat2x3f, facing: vec3f, walls: u32) -> Texel {
  var texel = withField(blankTexel(element, at, depth, FACE), steps);
  texel.normal = facing;
  texel.edgeDistance = nearestWall(at, steps, walls);
  return texel;
}

// In pixels, from a ray to a point beside it.
fn missOf(point: vec3f, ray: Ray) -> vec2f {
  let depth = depthOf(point);
  let offset = point - ray.origin - ray.direction * depth;
  return vec2f(dot(offset, frame.right), dot(offset, frame.up)) / pixelSize(depth);
}

fn facingNormal(normal: vec3f, ray: Ray) -> vec3f {
  let facing = select(normal, -normal, dot(normal, ray.direction) > 0.0);
  return vec3f(dot(facing, frame.right), dot(facing, frame.up), -dot(facing, frame.forward));
}

fn pixelsToWall(wall: vec4f, at: vec3f, steps: mat2x3f, isOutlined: bool) -> f32 {
  let slopes = wall.xyz * steps;
  let width = inverseSqrt(max(dot(slopes, slopes), 1e-30));
  // Edges fade where elements are a few pixels wide, or they would hide the field. Closer still they would make moiré.
  let fade = select(max(1.0 - 0.125 * width, 0.0) + max(6.0 - 2.0 * width, 0.0), 0.0, WIREFRAME);
  return select(LINE_REACH, abs(dot(wall, vec4f(at, 1.0))) * width + fade, isOutlined);
}

// A pixel near an edge may belong to the neighbour. The polynomial is followed this far beyond the edge, and no farther.
const OVERSHOOT = 0.04;

fn keptNear(at: vec3f, start: vec3f) -> vec3f {
  let margin = insideMargin(at);
  return select(at, mix(at, start, (-OVERSHOOT - margin) / (insideMargin(start) - margin)), margin < -OVERSHOOT);
}

// The step on the screen that brings a point back inside a wall, if that is longer than `way`.
fn longerWay(way: vec2f, wall: vec4f, at: vec3f, steps: mat2x3f) -> vec2f {
  let slopes = wall.xyz * steps;
  let other = slopes * (max(-dot(wall, vec4f(at, 1.0)), 0.0) / max(dot(slopes, slopes), 1e-30));
  return select(way, other, dot(other, other) > dot(way, way));
}

// Followed beyond its edge for a fraction of a pixel, a face that is seen edge on would stand many pixels out of a
// crease. This is the step on the screen that takes such a point back to the edge, and 0 for any other point.
fn wayBack(at: vec3f, steps: mat2x3f, normal: vec3f, ray: Ray) -> vec2f {
  if (insideMargin(at) >= 0.0 || abs(dot(normal, ray.direction)) > 0.25) {
    return vec2f(0.0);
  }
  let way = wayInside(at, steps);
  return way * min(1.0, 0.125 / max(length(way), 1e-20));
}

// On the reference shape: how far a plane or a level that lies in a wall may be beyond it.
const FLUSH_SLACK = 2e-5;

// Neighbours overlap by `reach`, which covers their rounding, so that no pixel falls between them.
fn isWithinWall(wall: vec4f, at: vec3f, gradients: mat3x3f, reach: f32) -> bool {
  return dot(wall, vec4f(at, 1.0)) >= -FLUSH_SLACK - min(reach * length(gradients * wall.xyz), 0.02);
}

fn overlapAt(point: vec3f, placement: Placement) -> f32 {
  return 0.004 * pixelSize(depthOf(point)) + 5e-7 * (length(point) + length(placement.origin));
}

// Newton's method is only trusted for steps this long on the reference shape.
fn limited(step: vec3f, longest: f32) -> vec3f {
  return step * min(1.0, longest / max(length(step), 1e-20));
}
