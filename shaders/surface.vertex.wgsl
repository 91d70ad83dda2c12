// Sub-triangles from the tessellation, or the one or two triangles of an affine element.

var<storage,read> work: array<vec4u>;

flat varying element: u32;
varying start: vec2f;
varying corner: vec2f;
varying point: vec3f;

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let triangle = vertexInputs.vertexIndex / 3u;
  let corner = vertexInputs.vertexIndex % 3u;
  var element: u32;
  var point: vec3f;
  if (AFFINE) {
    element = triangle / (CORNERS - 2u);
    // A quadrilateral is corners 0 1 2 and 0 2 3.
    let around = select(0u, corner + triangle % (CORNERS - 2u), corner > 0u);
    let at = vec2u(u32(around == 1u || (around == 2u && CORNERS == 4u)), u32(around >= 2u));
    vertexOutputs.start = vec2f(at);
    point = scenePoint(element, select(at.x * DEGREE, wallSlot(select(CORNERS - 1u, 1u, at.x == 1u), DEGREE), at.y == 1u));
    if (frame.elementScale < 1.0) {
      point = placedJet(element, shrunk(element), vec3f(vec2f(at), 0.0))[0];
    }
  } else {
    element = work[triangle].x;
    let vertex = work[triangle][corner + 1u];
    vertexOutputs.start = referencePoint(vertex).xy;
    point = vertexPoint(element, vertex);
  }
  vertexOutputs.element = element;
  vertexOutputs.corner = vec2f(f32(corner == 1u), f32(corner == 2u));
  vertexOutputs.point = point;
  vertexOutputs.position = select(project(point), NOWHERE, isHidden(element));
}
