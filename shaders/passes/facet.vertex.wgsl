// The flat piece of a plane or an isosurface in a linear tetrahedron. core/cuts/facets.ts lays them out.

flat varying element: u32;
varying point: vec3f;
varying at: vec3f;

fn cornerAt(slot: u32) -> vec3f {
  return vec3f(vec3u(slot) == vec3u(1u, 2u, 3u));
}

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let record = work[vertexInputs.vertexIndex];
  let element = record.edge >> 4u;
  let below = (record.edge >> 2u) & 3u;
  let above = record.edge & 3u;
  let t = record.t;
  // This form gives each end exactly; a + (b - a) t, which a compiler would make of it, does not.
  let point = scenePoint(element, below) * fence(1.0 - t) + scenePoint(element, above) * t;
  vertexOutputs.element = element;
  vertexOutputs.point = point;
  vertexOutputs.at = cornerAt(below) * (1.0 - t) + cornerAt(above) * t;
  vertexOutputs.position = select(project(lifted(point, 1.0)), NOWHERE, isHidden(element));
}
