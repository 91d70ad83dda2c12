flat varying record: u32;

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let record = vertexInputs.vertexIndex / 4u;
  let corner = rectangleCorner(vertexInputs.vertexIndex);
  let ranges = work[record].ranges;
  let along = work[record].along;
  // The rasteriser rounds vertices, so the rectangle is grown by a part of a pixel more than the overlap.
  let grown = select(ranges.xz, ranges.yw, corner > vec2f(0.0)) + corner * (work[record].overlap + 0.125);
  let pixel = frame.centre + work[record].origin.xy + along * grown.x + vec2f(-along.y, along.x) * grown.y;
  vertexOutputs.record = record;
  vertexOutputs.position = select(vec4f(2.0 * pixel / frame.viewport - 1.0, 0.5, 1.0), NOWHERE, isHidden(u32(work[record].element)));
}
