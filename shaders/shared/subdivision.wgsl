// What the tessellation of curves and of surfaces share.

// The element, then its vertices.
var<storage,read_write> work: array<vec4u>;
// Sub-elements made, for each draw. It runs past the capacity, which tells how much room the next try needs.
var<storage,read_write> counts: array<atomic<u32>>;

fn emit(element: u32, vertices: vec3u) {
  let slot = atomicAdd(&counts[draw.number], 1u);
  if (slot < draw.workCapacity) {
    work[slot] = vec4u(element, vertices);
  } else {
    markInexact(element);
  }
}

fn midway(a: u32, b: u32) -> u32 {
  return packVertex((unpackVertex(a) + unpackVertex(b)) / 2u);
}

fn gridSpan(a: u32, b: u32) -> u32 {
  let span = max(unpackVertex(a), unpackVertex(b)) - min(unpackVertex(a), unpackVertex(b));
  return max(span.x, span.y);
}

// The tolerance at the nearer of two points. It is fenced throughout, since neighbours must round it alike.
fn allowedError(a: vec3f, b: vec3f) -> f32 {
  let products = fence4(vec4f(a.xy, b.xy) * frame.forward.xyxy);
  let terms = fence4(vec4f(products.xz + products.yw, vec2f(a.z, b.z) * frame.forward.z));
  let depth = max(min(terms.x + terms.z, terms.y + terms.w), frame.nearDepth);
  return frame.tolerance * fence(frame.pixel * fence(1.0 + fence(depth * frame.convergence)));
}

// How far a piece of a wall can be from its chord. It depends on that edge alone, so that neighbours agree.
fn wallError(element: u32, wall: u32, a: u32, b: u32) -> f32 {
  let part = f32(gridSpan(a, b)) / f32(GRID);
  return wallBendsOf(element)[wall] * frame.scale * part * part;
}

// One bit for each side of the view that a ball is wholly beyond.
fn sidesBeyond(point: vec3f, radius: f32) -> u32 {
  let depth = depthOf(point);
  let aside = vec2f(dot(point, frame.right), dot(point, frame.up));
  let margin = 8.0 * frame.pixelRatio;
  let low = (-frame.centre - margin) * frame.pixel;
  let high = (frame.viewport - frame.centre + margin) * frame.pixel;
  let under = low * spread(depth) - aside > radius * (1.0 + abs(low) * frame.convergence);
  let over = aside - high * spread(depth) > radius * (1.0 + abs(high) * frame.convergence);
  let behind = depth + radius < frame.nearDepth;
  return u32(under.x) | (u32(under.y) << 1u) | (u32(over.x) << 2u) | (u32(over.y) << 3u) | (u32(behind) << 4u);
}
