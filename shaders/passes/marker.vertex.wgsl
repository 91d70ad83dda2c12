// A small square on the screen for each node, control point or point element.

flat varying element: u32;
flat varying depth: f32;
flat varying at: vec3f;
varying corner: vec2f;

// Like `scenePoint`, for a place in an element. What the sum of the high parts loses joins the low parts.
fn markerPoint(element: u32, high: vec3f, low: vec3f) -> vec3f {
  let at = pointStart(element, 0u);
  let sum = fence3(points[at].xyz + high);
  let added = fence3(sum - points[at].xyz);
  let lost = fence3(points[at].xyz - fence3(sum - added)) + fence3(high - added);
  return fence3(fence3(sum - frame.anchorHigh) + fence3(lost + low + points[at + 1u].xyz - frame.anchorLow)) * frame.scale;
}

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let marker = work[vertexInputs.vertexIndex / 4u];
  let element = u32(marker.element);
  var point = markerPoint(element, marker.high, marker.low);
  if (SHRUNK) {
    point = shrunk(element).origin + marker.high * shrunk(element).scale;
  }
  let corner = rectangleCorner(vertexInputs.vertexIndex);
  let radius = select(2.5, 3.5, draw.markerKind == NODE) * frame.pixelRatio;
  let depth = depthOf(point);
  // Lifted, so that the surface does not cut into it; control points most, as they show inside the nodes they share.
  let lifted = max(depth - select(12.0, 10.0, draw.markerKind == NODE) * frame.pixelRatio * pixelSize(depth), frame.nearDepth);
  let centre = project(point);
  let position = vec4f(centre.xy / centre.w + 2.0 * radius * corner / frame.viewport, depthBufferValue(lifted), 1.0);
  vertexOutputs.element = element;
  vertexOutputs.depth = depth;
  vertexOutputs.at = CENTRE;
  vertexOutputs.corner = corner;
  vertexOutputs.position = select(position, NOWHERE, isHidden(element) || isClipped(point) || depth < frame.nearDepth);
}
