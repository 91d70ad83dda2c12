// A small square on the screen for each node, control point or point element.

// The offset in the element, and the element.
var<storage,read> work: array<vec4f>;

flat varying element: u32;
flat varying depth: f32;
varying corner: vec2f;

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let marker = work[vertexInputs.vertexIndex / 4u];
  let element = u32(marker.w);
  let placement = shrunk(element);
  let point = placement.origin + marker.xyz * placement.scale;
  let corner = rectangleCorner(vertexInputs.vertexIndex);
  let radius = select(2.5, 3.5, draw.markerKind == NODE) * frame.pixelRatio;
  let depth = depthOf(point);
  // Lifted, so that the surface does not cut into it; control points most, as they show inside the nodes they share.
  let lifted = max(depth - select(12.0, 10.0, draw.markerKind == NODE) * frame.pixelRatio * pixelSize(depth), frame.nearDepth);
  let centre = project(point);
  let position = vec4f(centre.xy / centre.w + 2.0 * radius * corner / frame.viewport, depthBufferValue(lifted), 1.0);
  vertexOutputs.element = element;
  vertexOutputs.depth = depth;
  vertexOutputs.corner = corner;
  vertexOutputs.position = select(position, NOWHERE, isHidden(element) || isClipped(point) || depth < frame.nearDepth);
}
