// Colours one layer's texels. Palette, range, isolines, edges and lighting live here alone, so changing them redraws no geometry.

const BY_FIELD = 0;
const BY_REFERENCE = 1;
const NO_ISOLINES = 0;
const ISOLINES_ALONE = 2;
const ISOLINE_BANDS = 3;
const TOON = 2;
const UNLIT = 3;

var<uniform> style: Style;
var looks: texture_2d<u32>;
var identities: texture_2d<u32>;

const HOVER_COLOUR = vec3f(1.0, 0.25, 0.75);
const INK = vec3f(0.07, 0.08, 0.1);

fn fractionOf(value: f32) -> f32 {
  if (LOGARITHMIC) {
    return log((value - style.zero) / (style.low - style.zero)) / log((style.high - style.zero) / (style.low - style.zero));
  }
  return (value - style.low) / (style.high - style.low);
}

fn paletteColour(fraction: f32) -> vec3f {
  var t = clamp(fraction, 0.0, 1.0);
  if (style.bands > 0.0) {
    t = (min(floor(t * style.bands), style.bands - 1.0) + 0.5) / style.bands;
  }
  let entry = min(u32(t * 255.0), 254u);
  let pair = vec2u(style.palette[entry / 2u][2u * (entry % 2u)], style.palette[entry / 2u][2u * (entry % 2u) + 1u]);
  return mix(unpack4x8unorm(pair.x).rgb, unpack4x8unorm(pair.y).rgb, t * 255.0 - f32(entry));
}

// Hues a golden angle apart; core/view/palette.ts gives the page the same.
fn referenceColour(reference: u32) -> vec3f {
  let hue = fract(0.58 + f32(reference) * 0.381966);
  return 0.62 + 0.3 * cos(6.283185 * (hue - vec3f(0.0, 1.0, 2.0) / 3.0));
}

// The share of a pixel that a line of this width covers, when its centre line is this far away.
fn coverage(distance: f32, width: f32) -> f32 {
  return clamp(0.5 * width + 0.5 - distance, 0.0, min(width, 1.0));
}

// `darkest` is what is left of a colour that faces away from the light.
fn lit(colour: vec3f, normal: vec3f, darkest: f32) -> vec3f {
  if (SHADING == UNLIT) {
    return colour;
  }
  // Scaled so that a surface seen face on shows the palette's own colours.
  let diffuse = clamp(dot(normal, vec3f(-0.25, 0.35, 1.0)), 0.0, 1.0);
  if (SHADING == TOON) {
    return colour * select(0.45 + 0.55 * ceil(diffuse * 3.0 - 0.4) / 3.0, 0.25, normal.z < 0.2);
  }
  let gloss = max(1.0 - 12.0 * (1.0 - dot(normal, normalize(vec3f(-0.35, 0.45, 1.0)))), 0.0);
  let shadow = (1.0 - diffuse) * mix(1.0, 1.0 - diffuse, darkest);
  return colour * mix(1.0, darkest, shadow) + 0.14 * (gloss * gloss) * (gloss * gloss);
}

fn fieldColour(texel: Texel) -> vec3f {
  if (texel.value == NOT_A_NUMBER || (LOGARITHMIC && texel.value <= style.zero)) {
    return style.nanColour;
  }
  if (ISOLINES == NO_ISOLINES) {
    return paletteColour(fractionOf(texel.value));
  }
  var under = style.low;
  var over = style.high;
  var nearest = 0.0;
  var gap = 1e30;
  for (var n = 0u; n < style.isolineCount; n++) {
    let level = style.isolines[n / 4u][n % 4u];
    under = select(under, max(under, level), level <= texel.value);
    over = select(over, min(over, level), level > texel.value);
    nearest = select(nearest, level, abs(level - texel.value) < gap);
    gap = min(gap, abs(level - texel.value));
  }
  let line = select(0.0, coverage(gap / texel.slope, style.isolineWidth), texel.slope > 0.0);
  if (ISOLINES == ISOLINES_ALONE) {
    return mix(style.faceColour, paletteColour(fractionOf(nearest)), line);
  }
  var fraction = fractionOf(texel.value);
  if (ISOLINES == ISOLINE_BANDS) {
    fraction = 0.5 * (fractionOf(under) + fractionOf(over));
  }
  return mix(paletteColour(fraction), INK, line);
}

fn baseColour(texel: Texel) -> vec3f {
  if (texel.kind == CONTROL_POINT) {
    return vec3f(1.0, 0.45, 0.1);
  }
  if (COLOUR_BY == BY_REFERENCE) {
    if (texel.kind != NODE) {
      return referenceColour(texel.reference);
    }
  }
  if (COLOUR_BY == BY_FIELD && texel.value != NO_VALUE) {
    return fieldColour(texel);
  }
  let isLine = texel.kind == LINE || WIREFRAME;
  return select(select(style.faceColour, style.lineColour, isLine), style.nodeColour, texel.kind == NODE);
}

fn colourOf(texel: Texel) -> vec3f {
  var colour = baseColour(texel);
  if (texel.kind == FACE && !WIREFRAME) {
    // A value is read by its colour, so light may change that only a little: dark orange is brown.
    let isValue = COLOUR_BY == BY_FIELD && ISOLINES != ISOLINES_ALONE && texel.value != NO_VALUE;
    colour = lit(colour, texel.normal, select(0.5, 0.7, isValue));
    if (GUIDES) {
      colour = mix(colour, vec3f(1.0), 0.6 * coverage(texel.guideDistance, style.pixelRatio));
    }
    colour = mix(colour, INK, 0.75 * coverage(texel.edgeDistance, style.edgeWidth));
  }
  if (HOVER) {
    colour = mix(colour, HOVER_COLOUR, select(0.0, 0.7, isHovered(texel.reference)));
  }
  if (!PICKS) {
    return colour;
  }
  for (var n = 0u; n < style.pickCount; n++) {
    if (style.picks[n].x == texel.id && texel.kind <= LINE) {
      let outline = select(1.0, coverage(texel.edgeDistance, 5.0 * style.pixelRatio), texel.kind == FACE);
      colour = mix(colour, unpack4x8unorm(style.picks[n].y).rgb, max(0.25, outline));
    }
  }
  return colour;
}

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  let pixel = vec2i(fragmentInputs.position.xy);
  let identity = textureLoad(identities, pixel, 0);
  let number = identity.z & 0xffffu;
  var colour: vec3f;
  if (number >= style.layerDraws.x && number <= style.layerDraws.y) {
    colour = min(colourOf(unpackTexel(textureLoad(looks, pixel, 0), identity)), vec3f(1.0));
    report();
  } else {
    discard;
  }
  fragmentOutputs.color = vec4f(colour, 1.0) * style.opacity;
}
