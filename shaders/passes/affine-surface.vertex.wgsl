// The one or two triangles of an affine element.

flat varying element: u32;
varying at: vec2f;
varying point: vec3f;

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let triangle = vertexInputs.vertexIndex / 3u;
  let corner = vertexInputs.vertexIndex % 3u;
  let element = triangle / (CORNERS - 2u);
  // A quadrilateral is corners 0 1 2 and 0 2 3.
  let around = select(0u, corner + triangle % (CORNERS - 2u), corner > 0u);
  let at = vec2u(u32(around == 1u || (around == 2u && CORNERS == 4u)), u32(around >= 2u));
  let top = select(wallSlot(CORNERS - 1u, DEGREE), wallSlot(1u, DEGREE), at.x == 1u);
  var point = scenePoint(element, select(at.x * DEGREE, top, at.y == 1u));
  if (SHRUNK) {
    point = placedJet(element, shrunk(element), vec3f(vec2f(at), 0.0))[0];
  }
  vertexOutputs.element = element;
  vertexOutputs.at = vec2f(at);
  vertexOutputs.point = point;
  vertexOutputs.position = select(project(point), NOWHERE, isHidden(element));
}
