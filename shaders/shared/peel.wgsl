// Depth peeling: each pass keeps, at every pixel, the nearest see-through sheet that lies behind the previous one.

var previousLooks: texture_2d<u32>;
var previousIdentities: texture_2d<u32>;
var previousDepths: texture_depth_2d;
var opaqueLooks: texture_2d<u32>;
var opaqueIdentities: texture_2d<u32>;

// Neighbouring elements overlap a little. Fragments of one layer that are this close in depth are the same sheet.
fn sheetThickness(depth: f32) -> f32 {
  return 0.25 * pixelSize(depth) + 4e-6 * abs(depth);
}

fn previousTexel() -> Texel {
  let pixel = vec2i(fragmentInputs.position.xy);
  return unpackTexel(textureLoad(previousLooks, pixel, 0), textureLoad(previousIdentities, pixel, 0));
}

// Where a search along the ray may start.
fn firstDepth() -> f32 {
  let previous = previousTexel();
  let isOwnLayer = previous.draw >= draw.layerDraws.x && previous.draw <= draw.layerDraws.y;
  let beyond = previous.depth + select(-8.0, 1.0, isOwnLayer) * sheetThickness(previous.depth);
  return select(frame.nearDepth, max(beyond, frame.nearDepth), frame.hasPrevious != 0u);
}

fn isPeeled(texel: Texel, depthValue: f32) -> bool {
  let previous = previousTexel();
  let isOwnLayer = previous.draw >= draw.layerDraws.x && previous.draw <= draw.layerDraws.y;
  let isSameSheet = isOwnLayer && abs(texel.depth - previous.depth) < sheetThickness(previous.depth);
  // An empty pixel has the depth value 0, which nothing lies behind.
  let isBehind = depthValue < textureLoad(previousDepths, vec2i(fragmentInputs.position.xy), 0);
  return frame.hasPrevious != 0u && (isSameSheet || !isBehind);
}

// A sheet tints the opaque face that it coincides with, but not the lines and arrows that lie on it.
fn isBehindOpaque(texel: Texel) -> bool {
  let pixel = vec2i(fragmentInputs.position.xy);
  let opaque = unpackTexel(textureLoad(opaqueLooks, pixel, 0), textureLoad(opaqueIdentities, pixel, 0));
  let margin = select(-32.0 * frame.pixelRatio, 1.0, opaque.kind == FACE) * sheetThickness(opaque.depth);
  return opaque.draw != 0u && texel.depth > opaque.depth + margin;
}
