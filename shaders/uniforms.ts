import { Struct } from "../core/struct";
import { MAX_ISOLINE_VALUES, MAX_LAYERS } from "../core/view/layer-schema";

/** Scene space and depth are those of shaders/shared/frame.wgsl. */
export const FRAME = new Struct("Frame", {
  /** The target relative to the dataset's origin, as two floats whose sum has twice the digits. */
  anchorHigh: "vec3f",
  /** Scene units in one unit of the file. */
  scale: "f32",
  anchorLow: "vec3f",
  /** One over the distance from the eye to the target; 0 in an orthographic view. */
  convergence: "f32",
  right: "vec3f",
  /** The size of a pixel at depth 0. */
  pixel: "f32",
  up: "vec3f",
  nearDepth: "f32",
  forward: "vec3f",
  farDepth: "f32",
  /** In pixels: the size of what is drawn, and where the line of sight is, from its bottom left. */
  viewport: "vec2f",
  centre: "vec2f",
  /** In pixels: how far sub-triangles may be from the true patch. */
  tolerance: "f32",
  /** Device pixels in a CSS pixel. */
  pixelRatio: "f32",
  faceted: "f32",
  /** Always 0, which the compiler cannot know: see shaders/shared/fence.wgsl. */
  zero: "u32",
  /** From the scene to clip space. */
  projection: "mat4x4f",
  planes: ["vec4f", MAX_LAYERS],
  /** Whether a see-through sheet has been peeled off already. */
  hasPrevious: "u32",
});

export const DRAW = new Struct("Draw", {
  /** From 1, so that 0 can mean the background. */
  number: "u32",
  /** Bit n is set when plane n clips this draw. */
  clippedBy: "u32",
  elementCount: "u32",
  workCapacity: "u32",
  /** For the field that colours, and for the one whose level set is drawn: components, and entries in each. */
  fieldSize: "vec2u",
  levelSize: "vec2u",
  isovalue: "f32",
  markerKind: "u32",
  wantsSlope: "u32",
  /** The first word of this draw in shaders/shared/inexact.wgsl. */
  inexactStart: "u32",
  /** The first and the last number of a draw of this layer. */
  layerDraws: "vec2u",
  /** The range of a threshold, in the units of its level. */
  trim: "vec2f",
  /** The fraction of its size that an element keeps. */
  elementScale: "f32",
  /** In pixels. */
  wireWidth: "f32",
  lineWidth: "f32",
  /** A factor a little under 1, which puts see-through layers that coincide in their order. */
  depthBias: "f32",
  /** Of the plane of a section. */
  normal: "vec3f",
});

export const MAX_HIGHLIGHTS = 32;

/** How one layer is coloured. */
export const STYLE = new Struct("Style", {
  /** Of faces and of lines that have no value, or a solid colour. */
  faceColour: "vec3f",
  opacity: "f32",
  lineColour: "vec3f",
  isolineCount: "u32",
  nodeColour: "vec3f",
  pickCount: "u32",
  nanColour: "vec3f",
  bands: "f32",
  layerDraws: "vec2u",
  /** The range, in the units of texel values. A logarithmic scale has its zero at `zero`. */
  low: "f32",
  high: "f32",
  zero: "f32",
  /** In pixels; 0 draws none. */
  isolineWidth: "f32",
  edgeWidth: "f32",
  pixelRatio: "f32",
  /** Ascending, four to an entry. */
  isolines: ["vec4f", MAX_ISOLINE_VALUES / 4],
  /** The element's id, and a colour. */
  picks: ["vec4u", MAX_HIGHLIGHTS],
  /** 256 colours, each with the next beside it, two to an entry. */
  palette: ["vec4u", 128],
});

export const COMPOSITE = new Struct("Composite", {
  /** Premultiplied, like the colours that are laid over it. */
  background: "vec4f",
  weight: "f32",
});
