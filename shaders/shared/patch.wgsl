// What curves and surfaces share: shrinking, and the vertices of their sub-elements.

fn shrunk(element: u32) -> Placement {
  if (!SHRUNK) {
    return fullSize(element);
  }
  let lost = (1.0 - draw.elementScale) * frame.scale;
  return Placement(scenePoint(element, 0u) + centreOf(element) * lost, frame.scale * draw.elementScale);
}

// Sub-element vertices are whole numbers on this grid, so that "on a wall" is an exact test.
const GRID = 32768u;

fn packVertex(vertex: vec2u) -> u32 {
  return vertex.x | (vertex.y << 16u);
}

fn unpackVertex(vertex: u32) -> vec2u {
  return vec2u(vertex & 0xffffu, vertex >> 16u);
}

fn referencePoint(vertex: u32) -> vec3f {
  return vec3f(vec2f(unpackVertex(vertex)) / f32(GRID), 0.0);
}

// Bit n is set when the vertex is on wall n.
fn wallsAt(vertex: u32) -> u32 {
  let at = unpackVertex(vertex);
  let bottom = u32(at.y == 0u);
  if (CORNERS == 3u) {
    return bottom | (u32(at.x + at.y == GRID) << 1u) | (u32(at.x == 0u) << 2u);
  }
  return bottom | (u32(at.x == GRID) << 1u) | (u32(at.y == GRID) << 2u) | (u32(at.x == 0u) << 3u);
}

// Walls 1 and up of a triangle, and 1 and 3 of a quadrilateral, are measured along v.
fn alongWall(wall: u32, vertex: u32) -> u32 {
  let at = unpackVertex(vertex);
  return select(at.x, at.y, wall == 1u || (wall == CORNERS - 1u && wall > 0u));
}

fn wallSlot(wall: u32, step: u32) -> u32 {
  if (wall == 0u) {
    return step;
  }
  if (CORNERS == 3u) {
    let rowStart = step * (DEGREE + 1u) - step * (step - 1u) / 2u;
    return rowStart + select(0u, DEGREE - step, wall == 1u);
  }
  return select(step * (DEGREE + 1u) + select(0u, DEGREE, wall == 1u), DEGREE * (DEGREE + 1u) + step, wall == 2u);
}

// Two elements run a shared edge the same way through the same control points, so they round alike and leave no crack.
fn pointOnWall(element: u32, wall: u32, vertex: u32) -> vec3f {
  let reversed = ((elements[element].y >> (28u + wall)) & 1u) != 0u;
  let along = alongWall(wall, vertex);
  let t = f32(select(along, GRID - along, reversed)) / f32(GRID);
  let rest = fence(1.0 - t);
  var sum = vec3f(0.0);
  var binomial = 1.0;
  var rise = 1.0;
  for (var n = 0u; n <= DEGREE; n++) {
    let point = scenePoint(element, wallSlot(wall, select(n, DEGREE - n, reversed)));
    sum = fence3(fence3(sum * rest) + fence3(point * fence(binomial * rise)));
    // A whole number however the GPU divides, so that the last weight is 1 and the far end is exact.
    binomial = round(binomial * f32(DEGREE - n) / f32(n + 1u));
    rise = fence(rise * t);
  }
  return sum;
}

fn vertexPoint(element: u32, vertex: u32) -> vec3f {
  let walls = wallsAt(vertex);
  if (!SHRUNK && walls != 0u) {
    return pointOnWall(element, firstTrailingBit(walls), vertex);
  }
  return placedJet(element, shrunk(element), referencePoint(vertex))[0];
}
