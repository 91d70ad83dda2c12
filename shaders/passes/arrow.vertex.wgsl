// An arrow that lies flat to the screen: a rectangle for its shaft, and one pinched to a point for its head.

flat varying element: u32;
flat varying depth: f32;
flat varying at: vec3f;
varying corner: vec2f;

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let record = work[vertexInputs.vertexIndex / 8u];
  let vertex = vertexInputs.vertexIndex % 8u;
  let element = u32(record.element);
  let tail = scenePoint(element, 0u) + record.tail * frame.scale;
  let arrow = record.vector * frame.scale;
  let first = project(tail);
  let last = project(tail + arrow);
  let span = 0.5 * (last.xy / last.w - first.xy / first.w) * frame.viewport;
  let pixels = max(length(span), 1e-6);
  let head = min(0.45, 8.0 * frame.pixelRatio / pixels);

  // How far along the arrow the vertex is, and how many pixels aside.
  let corner = rectangleCorner(vertex);
  let along = 0.5 + 0.5 * corner.x;
  let onShaft = vec2f(along * (1.0 - head), 0.7 * frame.pixelRatio * corner.y);
  let place = select(onShaft, vec2f(1.0 - head + along * head, 0.42 * head * pixels * corner.y * (1.0 - along)), vertex >= 4u);
  let point = tail + arrow * place.x;
  let seen = project(point);
  let aside = 2.0 * vec2f(-span.y, span.x) / pixels * place.y / frame.viewport;
  // Lifted, so that an arrow along a surface is not lost in it.
  let lifted = max(depthOf(point) - 8.0 * frame.pixelRatio * pixelSize(depthOf(point)), frame.nearDepth);
  let isUnseen = isHidden(element) || isClipped(tail) || min(depthOf(tail), depthOf(tail + arrow)) < frame.nearDepth;
  vertexOutputs.element = element;
  vertexOutputs.depth = depthOf(tail);
  vertexOutputs.at = record.at;
  vertexOutputs.corner = vec2f(0.0);
  vertexOutputs.position = select(vec4f(seen.xy / seen.w + aside, depthBufferValue(lifted), 1.0), NOWHERE, isUnseen);
}
