// The rectangle on the screen around a box that holds a piece of isosurface. core/cuts/thin-boxes.ts lays them out.

flat varying record: u32;

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let record = vertexInputs.vertexIndex / 4u;
  let element = u32(work[record].element);
  let placement = fullSize(element);
  let centre = placement.origin + work[record].centre * placement.scale;
  let rows = work[record].rows * (1.0 / placement.scale);
  let axes = gradientsOf(rows[0], rows[1], rows[2]);
  var least = vec2f(1e30);
  var most = vec2f(-1e30);
  var behind = 0u;
  for (var n = 0u; n < 8u; n++) {
    let point = centre + axes * select(work[record].low, work[record].high, (vec3u(n) & vec3u(1u, 2u, 4u)) != vec3u(0u));
    let seen = project(point);
    behind += u32(depthOf(point) < frame.nearDepth);
    least = min(least, seen.xy / seen.w);
    most = max(most, seen.xy / seen.w);
  }
  let corner = rectangleCorner(vertexInputs.vertexIndex);
  let tight = select(least, most, corner > vec2f(0.0)) + corner / frame.viewport;
  let position = select(clamp(tight, vec2f(-1.0), vec2f(1.0)), corner, behind > 0u);
  vertexOutputs.record = record;
  vertexOutputs.position = select(vec4f(position, 0.5, 1.0), NOWHERE, isHidden(element) || behind == 8u);
}
