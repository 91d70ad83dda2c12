// What a geometry pass leaves at a pixel, for the shading pass and for picking. viewer/gpu/texel.ts reads the same.

const FACE = 0u;
const LINE = 1u;
const NODE = 2u;
const CONTROL_POINT = 3u;
// In place of a value: the element has no field, or its value is not a number.
const NO_VALUE = -3e38;
const NOT_A_NUMBER = 3e38;
// Distances to lines are kept up to this many pixels.
const LINE_REACH = 16.0;

struct Texel {
  value: f32,
  // The change of the value across one pixel, where it is steepest.
  slope: f32,
  depth: f32,
  // In pixels, to the right and upwards: from the pixel's centre to the point that it shows. It is 0 but at an outline.
  miss: vec2f,
  // In the camera's frame; z points at the eye.
  normal: vec3f,
  // In pixels: to the nearest edge of the element, and of its sub-triangle.
  edgeDistance: f32,
  guideDistance: f32,
  id: u32,
  element: u32,
  draw: u32,
  reference: u32,
  at: vec3f,
  kind: u32,
}

// The square root spends the 8 bits where lines are drawn.
fn packDistance(pixels: f32) -> u32 {
  return u32(round(255.0 * sqrt(clamp(pixels / LINE_REACH, 0.0, 1.0))));
}

fn unpackDistance(bits: u32) -> f32 {
  let root = f32(bits) / 255.0;
  return root * root * LINE_REACH;
}

fn packLook(texel: Texel) -> vec4u {
  // A stereographic projection, which is smooth over every direction that can face the eye.
  let planar = texel.normal.xy / max(1.0 + texel.normal.z, 0.1);
  let normal = vec2u(round(clamp(planar, vec2f(-2.0), vec2f(2.0)) * 1023.0 + 2048.0));
  let rest = normal.x | (normal.y << 12u) | (packDistance(texel.edgeDistance) << 24u);
  // The slope only sets the width of isolines, for which six bits after the point do.
  let slope = ((bitcast<u32>(texel.slope) + 0x10000u) << 1u) & 0xfffc0000u;
  let miss = vec2u(clamp(texel.miss * 1024.0 + 256.5, vec2f(0.0), vec2f(511.0)));
  return vec4u(bitcast<u32>(texel.value), slope | (miss.y << 9u) | miss.x, bitcast<u32>(texel.depth), rest);
}

fn packIdentity(texel: Texel) -> vec4u {
  let at = vec3u(round(clamp(texel.at, vec3f(0.0), vec3f(1.0)) * 1023.0));
  return vec4u(
    texel.id,
    texel.element | (packDistance(texel.guideDistance) << 24u),
    texel.draw | (texel.reference << 16u),
    at.x | (at.y << 10u) | (at.z << 20u) | (texel.kind << 30u));
}

// Leaves out the element, the reference point and the miss, which only the CPU reads.
fn unpackTexel(look: vec4u, identity: vec4u) -> Texel {
  var texel: Texel;
  let numbers = bitcast<vec3f>(vec3u(look.x, (look.y & 0xfffc0000u) >> 1u, look.z));
  texel.value = numbers.x;
  texel.slope = numbers.y;
  texel.depth = numbers.z;
  let planar = (vec2f(vec2u(look.w, look.w >> 12u) & vec2u(0xfffu)) - 2048.0) / 1023.0;
  texel.normal = vec3f(2.0 * planar, 1.0 - dot(planar, planar)) / (1.0 + dot(planar, planar));
  texel.edgeDistance = unpackDistance(look.w >> 24u);
  texel.guideDistance = unpackDistance(identity.y >> 24u);
  texel.id = identity.x;
  texel.draw = identity.z & 0xffffu;
  texel.reference = identity.z >> 16u;
  texel.kind = identity.w >> 30u;
  return texel;
}
