// Reads the elements of one draw from storage buffers.

var<uniform> draw: Draw;
// For each point: the high and low parts of its position and, unless points are shared, its offset in its element.
var<storage,read> points: array<vec4f>;
// The id, then the reference in 22 bits, the true walls in 6 and the reversed walls in 4.
var<storage,read> elements: array<vec2u>;
var<storage,read> hiddenReferences: array<u32>;

fn referenceOf(element: u32) -> u32 {
  return elements[element].y & 0x3fffffu;
}

fn trueWallsOf(element: u32) -> u32 {
  return (elements[element].y >> 22u) & 0x3fu;
}

fn isHidden(element: u32) -> bool {
  return hiddenReferences[referenceOf(element)] != 0u;
}

// The same bits from every element and chunk that shares the point. The high parts cancel before a low part is added.
fn scenePoint(element: u32, slot: u32) -> vec3f {
  let at = pointStart(element, slot);
  return fence3(fence3(points[at].xyz - frame.anchorHigh) + fence3(points[at + 1u].xyz - frame.anchorLow)) * frame.scale;
}

// Takes offsets from an element's first control point to the scene.
struct Placement {
  origin: vec3f,
  scale: f32,
}

fn fullSize(element: u32) -> Placement {
  return Placement(scenePoint(element, 0u), frame.scale);
}

// The position in the scene, then its derivatives along u, v and w.
fn placedJet(element: u32, placement: Placement, at: vec3f) -> mat4x3f {
  var jet = geometryJet(element, at) * placement.scale;
  jet[0] += placement.origin;
  return jet;
}

// The columns are the gradients of the three coordinates whose tangents are given.
fn gradientsOf(a: vec3f, b: vec3f, c: vec3f) -> mat3x3f {
  let determinant = dot(a, cross(b, c));
  let inverse = select(0.0, 1.0 / determinant, abs(determinant) > 1e-36);
  return mat3x3f(cross(b, c) * inverse, cross(c, a) * inverse, cross(a, b) * inverse);
}

fn unit(direction: vec3f) -> vec3f {
  let largest = max(max(abs(direction.x), abs(direction.y)), abs(direction.z));
  return select(frame.forward, normalize(direction / largest), largest > 0.0);
}

fn isClipped(point: vec3f) -> bool {
  if (!CLIPPED) {
    return false;
  }
  var clipped = false;
  for (var n = 0u; (draw.clippedBy >> n) != 0u; n++) {
    let plane = frame.planes[n];
    // A face that lies on a plane stays, whole.
    let slack = 0.01 * pixelSize(depthOf(point)) + 2e-6 * dot(abs(plane.xyz), abs(point));
    clipped = clipped || (((draw.clippedBy >> n) & 1u) != 0u && dot(plane.xyz, point) + plane.w > slack);
  }
  return clipped;
}
