// A rectangle that covers the part of a plane inside a cell. core/cuts/covers.ts lays them out.

var<storage,read> work: array<vec4f>;

flat varying element: u32;
// The walls to outline, and then whether the cover yields to that of the cell across a face.
flat varying flags: u32;
flat varying plane: vec4f;
varying point: vec3f;
// Exact in an affine cell; in a curved one, where Newton's method starts.
varying at: vec3f;

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let record = 5u * (vertexInputs.vertexIndex / 4u);
  let first = work[record];
  let along = work[record + 1u];
  let across = work[record + 2u];
  let middle = work[record + 3u];
  let last = work[record + 4u];
  let element = u32(first.w);
  let centre = scenePoint(element, 0u) + first.xyz * frame.scale;
  let axes = mat2x3f(along.xyz, across.xyz) * frame.scale;
  let corner = rectangleCorner(vertexInputs.vertexIndex);
  // The rasteriser rounds vertices, so the cover is grown by a part of a pixel as seen from here.
  let tight = centre + axes * corner;
  let sight = frame.forward + tight * frame.convergence;
  let sizes = vec2f(length(axes[0]), length(axes[1]));
  let normal = cross(axes[0] / sizes.x, axes[1] / sizes.y);
  let slant = abs(dot(sight, normal));
  let grown = corner * (1.0 + 0.125 * pixelSize(depthOf(tight)) / (max(slant, 0.05) * sizes));
  let point = centre + axes * grown;
  vertexOutputs.element = element;
  vertexOutputs.flags = u32(middle.w);
  vertexOutputs.plane = vec4f(normal, dot(normal, centre));
  vertexOutputs.point = point;
  vertexOutputs.at = middle.xyz + last.xyz * grown.x + vec3f(along.w, across.w, last.w) * grown.y;
  vertexOutputs.position = select(project(lifted(point, sectionLift(u32(middle.w)))), NOWHERE, isHidden(element));
}
