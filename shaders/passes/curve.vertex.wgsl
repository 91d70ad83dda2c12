// A ribbon of constant width on the screen for each segment of an edge element.

var<storage,read> work: array<vec4u>;

flat varying element: u32;
varying start: f32;

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let segment = vertexInputs.vertexIndex / 4u;
  let corner = rectangleCorner(vertexInputs.vertexIndex);
  var piece = vec4u(segment, 0u, GRID, 0u);
  if (!AFFINE) {
    piece = work[segment];
  }
  let a = vertexPoint(piece.x, piece.y);
  let b = vertexPoint(piece.x, piece.z);
  // An end behind the eye has no place on the screen, so it is brought to the near plane.
  let front = frame.nearDepth + 0.01 * spread(frame.nearDepth) / max(frame.convergence, 1e-6) * sign(frame.convergence);
  let crossing = (front - depthOf(a)) / (depthOf(b) - depthOf(a));
  let kept = vec2f(select(0.0, crossing, depthOf(a) < front), select(1.0, crossing, depthOf(b) < front));
  let first = project(mix(a, b, kept.x));
  let last = project(mix(a, b, kept.y));
  let span = (last.xy / last.w - first.xy / first.w) * frame.viewport;
  let along = select(vec2f(1.0, 0.0), normalize(span), length(span) > 1e-6);
  let halfWidth = 0.5 * draw.lineWidth;
  let offset = (vec2f(-along.y, along.x) * corner.y + 0.5 * along * corner.x) * halfWidth;
  let end = select(first, last, corner.x > 0.0);
  let isUnseen = isHidden(piece.x) || max(depthOf(a), depthOf(b)) < front;
  vertexOutputs.element = piece.x;
  vertexOutputs.start = mix(f32(piece.y), f32(piece.z), select(kept.x, kept.y, corner.x > 0.0)) / f32(GRID);
  vertexOutputs.position = select(end + vec4f(2.0 * offset / frame.viewport * end.w, 0.0, 0.0), NOWHERE, isUnseen);
}
