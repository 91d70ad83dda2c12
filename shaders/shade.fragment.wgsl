// Colours the texels. Palette, range, isolines, edges and lighting live here alone, so changing them redraws no geometry.

const BY_FIELD = 0u;
const BY_REFERENCE = 1u;
const ISOLINES_ALONE = 2u;
const ISOLINE_BANDS = 3u;
const TOON = 2u;
const UNLIT = 3u;

struct Style {
  background: vec3f,
  colourBy: u32,
  nanColour: vec3f,
  shading: u32,
  // The range, in the units of texel values. A logarithmic scale has its zero at `zero`.
  low: f32,
  high: f32,
  zero: f32,
  logarithmic: u32,
  bands: f32,
  isolineMode: u32,
  isolineCount: u32,
  pickCount: u32,
  // In pixels; 0 draws none.
  isolineWidth: f32,
  edgeWidth: f32,
  guideWidth: f32,
  pixelRatio: f32,
  // Ascending, four to an entry.
  isolines: array<vec4f, 16>,
  // The element's id, and a colour.
  picks: array<vec4u, 32>,
  palette: array<vec4f, 256>,
}

var<uniform> style: Style;
var looks: texture_2d<u32>;
var identities: texture_2d<u32>;

const PLAIN = vec3f(0.78, 0.8, 0.83);
const INK = vec3f(0.07, 0.08, 0.1);

fn fractionOf(value: f32) -> f32 {
  if (style.logarithmic != 0u) {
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
  return mix(style.palette[entry].rgb, style.palette[entry + 1u].rgb, t * 255.0 - f32(entry));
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

fn lit(colour: vec3f, normal: vec3f) -> vec3f {
  if (style.shading == UNLIT) {
    return colour;
  }
  // Scaled so that a surface seen face on shows the palette's own colours.
  let diffuse = clamp(dot(normal, vec3f(-0.25, 0.35, 1.0)), 0.0, 1.0);
  if (style.shading == TOON) {
    return colour * select(0.45 + 0.55 * ceil(diffuse * 3.0 - 0.4) / 3.0, 0.25, normal.z < 0.2);
  }
  let gloss = pow(max(dot(normal, normalize(vec3f(-0.35, 0.45, 1.0))), 0.0), 60.0);
  return colour * (0.4 + 0.6 * diffuse) + 0.16 * gloss;
}

fn fieldColour(texel: Texel) -> vec3f {
  if (texel.value == NOT_A_NUMBER || (style.logarithmic != 0u && texel.value <= style.zero)) {
    return style.nanColour;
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
  if (style.isolineMode == ISOLINES_ALONE) {
    return mix(PLAIN, paletteColour(fractionOf(nearest)), line);
  }
  let band = 0.5 * (fractionOf(under) + fractionOf(over));
  return mix(paletteColour(select(fractionOf(texel.value), band, style.isolineMode == ISOLINE_BANDS)), INK, line);
}

fn baseColour(texel: Texel) -> vec3f {
  if (texel.kind == CONTROL_POINT) {
    return vec3f(1.0, 0.45, 0.1);
  }
  if (texel.kind != NODE && style.colourBy == BY_REFERENCE) {
    return referenceColour(texel.reference);
  }
  if (style.colourBy == BY_FIELD && texel.value != NO_VALUE) {
    return fieldColour(texel);
  }
  // A bare curve or point must show on the background too.
  let isDark = dot(style.background, vec3f(1.0)) < 1.2;
  return select(select(INK, vec3f(0.55), isDark), PLAIN, texel.kind == FACE);
}

fn colourOf(texel: Texel) -> vec3f {
  var colour = baseColour(texel);
  if (texel.kind == FACE) {
    colour = lit(colour, texel.normal);
    colour = mix(colour, vec3f(1.0), 0.6 * coverage(texel.guideDistance, style.guideWidth));
    colour = mix(colour, INK, 0.75 * coverage(texel.edgeDistance, style.edgeWidth));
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
  var colour = style.background;
  if (identity.z != 0u) {
    colour = colourOf(unpackTexel(textureLoad(looks, pixel, 0), identity));
  }
  fragmentOutputs.color = vec4f(colour, 1.0);
}
