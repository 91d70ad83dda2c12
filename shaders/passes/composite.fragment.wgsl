// Lays weighted, premultiplied colours over a background.

var<uniform> composite: Composite;
var colours: texture_2d<f32>;

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  let own = composite.weight * textureLoad(colours, vec2i(fragmentInputs.position.xy), 0);
  let colour = own + composite.background * max(1.0 - own.a, 0.0);
  fragmentOutputs.color = select(colour, vec4f(colour.rgb / max(colour.a, 1e-4), colour.a), IS_FINAL);
}
