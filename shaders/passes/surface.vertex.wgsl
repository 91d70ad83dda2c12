// The sub-triangles that the tessellation made of curved elements.

var<storage,read> work: array<vec4u>;

flat varying element: u32;
varying start: vec2f;
varying corner: vec2f;
varying point: vec3f;

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let triangle = work[vertexInputs.vertexIndex / 3u];
  let corner = vertexInputs.vertexIndex % 3u;
  let vertex = select(select(triangle.y, triangle.z, corner == 1u), triangle.w, corner == 2u);
  let point = vertexPoint(triangle.x, vertex);
  vertexOutputs.element = triangle.x;
  vertexOutputs.start = referencePoint(vertex).xy;
  vertexOutputs.corner = vec2f(f32(corner == 1u), f32(corner == 2u));
  vertexOutputs.point = point;
  vertexOutputs.position = project(point);
}
