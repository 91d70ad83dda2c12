// One triangle over the whole target.

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let vertex = vertexInputs.vertexIndex;
  vertexOutputs.position = vec4f(select(-1.0, 3.0, vertex == 1u), select(-1.0, 3.0, vertex == 2u), 0.5, 1.0);
}
