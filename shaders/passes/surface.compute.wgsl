// Divides each curved element until its sub-triangles are within the tolerance of it on the screen. An edge is halved
// or not on its own merits, so both of its sides agree. What is out of view is dropped, so any zoom costs about the same.

const STACK = 64u;
const MAX_VISITS = 60000u;

fn turned(triangle: vec3u, by: u32) -> vec3u {
  return vec3u(triangle[by % 3u], triangle[(by + 1u) % 3u], triangle[(by + 2u) % 3u]);
}

// Whether the control-point estimates put the whole element within the tolerance of its flat version.
fn isFlatEnough(element: u32) -> bool {
  let walls = wallBendsOf(element);
  let bend = max(max(max(walls.x, walls.y), max(walls.z, walls.w)), faceBendOf(element)) * frame.scale;
  let top = select(wallSlot(1u, DEGREE), wallSlot(3u, DEGREE), CORNERS == 4u);
  let bottom = allowedError(scenePoint(element, 0u), scenePoint(element, DEGREE));
  return bend <= min(bottom, allowedError(scenePoint(element, top), scenePoint(element, wallSlot(1u, DEGREE))));
}

@compute @workgroup_size(32)
fn main(@builtin(global_invocation_id) invocation: vec3u) {
  let element = invocation.x;
  if (element >= draw.elementCount || isHidden(element)) {
    return;
  }
  var stack: array<vec3u, STACK>;
  var height = CORNERS - 2u;
  let top = GRID << 16u;
  stack[0] = vec3u(0u, GRID, select(top, top | GRID, CORNERS == 4u));
  stack[1] = vec3u(0u, top | GRID, top);
  if (isFlatEnough(element)) {
    for (var n = 0u; n < height; n++) {
      emit(element, stack[n]);
    }
    return;
  }
  let placement = shrunk(element);
  // Below this, the estimates measure only rounding.
  let noise = 3e-7 * placement.scale * length(centreOf(element));

  for (var visits = 0u; height > 0u; visits++) {
    height--;
    let triangle = stack[height];
    let at = mat3x3f(referencePoint(triangle.x), referencePoint(triangle.y), referencePoint(triangle.z));
    // The corners, the middles of the edges and the centre.
    var jets: array<mat4x3f, 7>;
    var corners: mat3x3f;
    for (var n = 0u; n < 7u; n++) {
      let between = 0.5 * (at[n % 3u] + at[(n + n / 3u) % 3u]);
      jets[n] = geometryJet(element, select(between, at * vec3f(1.0 / 3.0), n == 6u)) * placement.scale;
      if (n < 3u) {
        corners[n] = placement.origin + jets[n][0];
        if (!SHRUNK && wallsAt(triangle[n]) != 0u) {
          corners[n] = pointOnWall(element, firstTrailingBit(wallsAt(triangle[n])), triangle[n]);
        }
      }
    }

    var marks = 0u;
    var inner = length(jets[6][0] - (jets[0][0] + jets[1][0] + jets[2][0]) / 3.0);
    let isWhole = ((triangle.x | triangle.y | triangle.z) & ~(top | GRID)) == 0u;
    inner = max(inner, select(0.0, faceBendOf(element) * frame.scale, isWhole));
    var largest = inner;
    for (var n = 0u; n < 3u; n++) {
      let next = (n + 1u) % 3u;
      let walls = wallsAt(triangle[n]) & wallsAt(triangle[next]);
      var error: f32;
      if (walls != 0u) {
        error = wallError(element, firstTrailingBit(walls), triangle[n], triangle[next]);
      } else {
        // How far the curve's first and last inner control points are from the chord's, and its middle.
        let step = vec4f(0.0, at[next] - at[n]);
        let chord = jets[next][0] - jets[n][0];
        let ends = max(length(jets[n] * step - chord), length(jets[next] * step - chord));
        error = max(0.25 * ends, length(jets[n + 3u][0] - 0.5 * (jets[n][0] + jets[next][0]))) - noise;
      }
      largest = max(largest, error);
      if (error > allowedError(corners[n], corners[next]) && gridSpan(triangle[n], triangle[next]) > 1u) {
        marks |= 1u << n;
      }
    }
    let reach = 3.0 * largest;
    if ((sidesBeyond(corners[0], reach) & sidesBeyond(corners[1], reach) & sidesBeyond(corners[2], reach)) != 0u) {
      continue;
    }

    // A quadratic patch whose edges are within the tolerance has its centre within 4/3 of it.
    let allowed = min(allowedError(corners[0], corners[1]), allowedError(corners[2], corners[2]));
    let bulges = inner - noise > 1.5 * allowed && gridSpan(triangle.x, triangle.y) > 4u;
    let isFine = marks == 0u && !bulges;
    if (isFine || height + 4u > STACK || visits > MAX_VISITS) {
      if (!isFine) {
        markInexact(element);
      }
      emit(element, triangle);
      continue;
    }
    let count = countOneBits(marks);
    // Turned so that a lone marked edge comes first, and a lone unmarked one last.
    let t = turned(triangle, select(firstTrailingBit(marks | 8u), firstTrailingBit(~marks) + 1u, count == 2u));
    let middle = vec3u(midway(t.x, t.y), midway(t.y, t.z), midway(t.z, t.x));
    if (count == 0u) {
      let centre = packVertex((unpackVertex(t.x) + unpackVertex(t.y) + unpackVertex(t.z)) / 3u);
      stack[height] = vec3u(t.x, t.y, centre);
      stack[height + 1u] = vec3u(t.y, t.z, centre);
      stack[height + 2u] = vec3u(t.z, t.x, centre);
    } else if (count == 1u) {
      stack[height] = vec3u(t.x, middle.x, t.z);
      stack[height + 1u] = vec3u(middle.x, t.y, t.z);
    } else if (count == 2u) {
      // The shorter diagonal keeps the triangles from growing thin.
      let fromFirst = distance(referencePoint(t.x), referencePoint(middle.y));
      let useFirst = fromFirst < distance(referencePoint(t.z), referencePoint(middle.x));
      stack[height] = vec3u(middle.x, t.y, middle.y);
      stack[height + 1u] = vec3u(t.x, middle.x, select(t.z, middle.y, useFirst));
      stack[height + 2u] = vec3u(select(middle.x, t.x, useFirst), middle.y, t.z);
    } else {
      stack[height] = vec3u(t.x, middle.x, middle.z);
      stack[height + 1u] = vec3u(middle.x, t.y, middle.y);
      stack[height + 2u] = vec3u(middle.z, middle.y, t.z);
      stack[height + 3u] = middle;
    }
    height += select(count + 1u, 3u, count == 0u);
  }
}
