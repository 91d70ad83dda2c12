// Scene space has the file's axes, its origin at the camera's target, and a unit near the height of the view.
// Depth is the distance beyond the target along the line of sight.

var<uniform> frame: Frame;

struct Ray {
  origin: vec3f,
  // Scaled so that the parameter along the ray is the depth.
  direction: vec3f,
}

fn rayThrough(pixel: vec2f) -> Ray {
  let offset = (pixel - frame.centre) * frame.pixel;
  let origin = frame.right * offset.x + frame.up * offset.y;
  return Ray(origin, frame.forward + origin * frame.convergence);
}

fn depthOf(point: vec3f) -> f32 {
  return dot(point, frame.forward);
}

// The rasteriser cannot tell this for a rectangle that is laid out on the screen.
fn isInDepthRange(depth: f32) -> bool {
  return depth >= frame.nearDepth && depth <= frame.farDepth;
}

// How much larger a pixel is at this depth than at the target.
fn spread(depth: f32) -> f32 {
  return 1.0 + depth * frame.convergence;
}

fn pixelSize(depth: f32) -> f32 {
  return frame.pixel * spread(max(depth, frame.nearDepth));
}

// Reversed, so that a float depth buffer keeps its relative precision at every distance.
fn depthBufferValue(depth: f32) -> f32 {
  if (frame.convergence > 0.0) {
    return spread(frame.nearDepth) / spread(depth);
  }
  return (frame.farDepth - depth) / (frame.farDepth - frame.nearDepth);
}

// The same bits in every shader, or a crack would open between elements of different kinds.
fn project(point: vec3f) -> vec4f {
  let xy = fence4(fence4(frame.projection[0] * point.x) + fence4(frame.projection[1] * point.y));
  return fence4(xy + fence4(frame.projection[2] * point.z)) + frame.projection[3];
}

// Moved towards the eye by some eighths of a pixel, which settles what shows where several things lie in one plane.
fn lifted(point: vec3f, steps: f32) -> vec3f {
  let depth = depthOf(point);
  let magnitude = min(frame.farDepth - frame.nearDepth, 2.0 * (abs(frame.farDepth - depth) + abs(depth)));
  let rounding = 1e-6 * magnitude * f32(frame.convergence == 0.0);
  let sight = (frame.forward + point * frame.convergence) / spread(max(depth, frame.nearDepth));
  return point - sight * (0.125 * pixelSize(depth) + rounding) * steps;
}

// Where the vertices of something hidden go.
const NOWHERE = vec4f(0.0, 0.0, -1.0, 1.0);

// The corners of a rectangle, from -1 to 1. Each four vertices make one, through the index in viewer/gpu/programs.ts.
fn rectangleCorner(vertex: u32) -> vec2f {
  return vec2f(vec2u(vertex, vertex >> 1u) & vec2u(1u)) * 2.0 - 1.0;
}
