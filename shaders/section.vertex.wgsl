// A rectangle that covers the part of a plane inside a cell. core/cuts/covers.ts lays them out.

var<storage,read> work: array<vec4f>;

flat varying element: u32;
flat varying plane: vec4f;
// Where Newton's method starts, and whether the cover yields to that of the cell across a face.
flat varying start: vec4f;

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let record = 4u * (vertexInputs.vertexIndex / 6u);
  let element = u32(work[record].w);
  let axis = work[record + 1u];
  let normal = work[record + 2u];
  let placement = fullSize(element);
  let centre = placement.origin + work[record].xyz * placement.scale;
  let corner = rectangleCorner(vertexInputs.vertexIndex);
  let across = cross(normal.xyz, axis.xyz);
  let tight = centre + (axis.xyz * axis.w * corner.x + across * normal.w * corner.y) * placement.scale;
  // The rasteriser rounds vertices, so the cover is grown by a part of a pixel as seen from here.
  let sight = normalize(frame.forward + tight * frame.convergence);
  let margin = 0.25 * pixelSize(depthOf(tight)) / max(abs(dot(sight, normal.xyz)), 0.05);
  vertexOutputs.element = element;
  vertexOutputs.plane = vec4f(normal.xyz, dot(normal.xyz, centre));
  vertexOutputs.start = work[record + 3u];
  let position = project(tight + (axis.xyz * corner.x + across * corner.y) * margin);
  vertexOutputs.position = select(position, NOWHERE, isHidden(element));
}
