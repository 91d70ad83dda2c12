import { coefficientCount } from "../../core/element/lattice";
import { SHAPES, type PatchShape } from "../../core/element/shapes";
import { jetFunction } from "./jet";
import magnitude from "../shared/magnitude.wgsl";

export interface FieldVariant {
  degree: number;
  /** Whether it has one value for each shared point. */
  pooled: boolean;
  isMagnitude: boolean;
}

/** All that a shader is specialised for. A software GPU runs both sides of every branch, so options are compiled in. */
export interface Variant {
  shape: PatchShape;
  degree: number;
  affine: boolean;
  /** Whether elements share points through an index. */
  indexed: boolean;
  /** Whether each element has bends, a centre and a normal of its own. */
  extras: boolean;
  shrunk: boolean;
  clipped: boolean;
  /** Whether only the part is kept in which `level` is in a range. */
  trimmed: boolean;
  /** Whether sub-triangles are shown. */
  guides: boolean;
  wireframe: boolean;
  /** Whether it is see-through, and so drawn one sheet at a time. */
  peeled: boolean;
  field: FieldVariant | null;
  /** In place of `field`: the code of a derived one. */
  formula: string | null;
  /** The field whose isosurface is drawn, or the height over the plane of a thin section. */
  level: FieldVariant | null;
  /** The code of an expression that is the level. Then `level` gives only a degree. */
  levelFormula?: string;
}

const floats = (values: readonly number[]): string => values.map((x) => x.toFixed(8)).join(", ");

function pointAccess({ shape, degree, indexed }: Variant): string {
  const size = coefficientCount(shape, degree);
  if (!indexed) {
    return `
fn pointStart(element: u32, slot: u32) -> u32 { return 3u * (element * ${size}u + slot); }
fn offsetOf(element: u32, slot: u32) -> vec3f { return points[pointStart(element, slot) + 2u].xyz; }`;
  }
  return `
var<storage,read> corners: array<u32>;
fn pointStart(element: u32, slot: u32) -> u32 { return 2u * corners[element * ${size}u + slot]; }
fn offsetOf(element: u32, slot: u32) -> vec3f {
  let first = pointStart(element, 0u);
  let at = pointStart(element, slot);
  return fence3(points[at].xyz - points[first].xyz) + (points[at + 1u].xyz - points[first + 1u].xyz);
}`;
}

const STORED_EXTRAS = `
var<storage,read> extras: array<vec4f>;
fn wallBendsOf(element: u32) -> vec4f { return extras[3u * element]; }
fn centreOf(element: u32) -> vec3f { return extras[3u * element + 1u].xyz; }
fn faceBendOf(element: u32) -> f32 { return extras[3u * element + 1u].w; }
fn polygonNormalOf(element: u32) -> vec3f { return extras[3u * element + 2u].xyz; }`;

const PLAIN_EXTRAS = `
fn centreOf(element: u32) -> vec3f { return geometryJet(element, CENTRE)[0]; }
fn polygonNormalOf(element: u32) -> vec3f { return vec3f(0.0); }`;

/** One statement for each wall of the shape: a loop over a table would index a local array, which is slow. */
const eachWall = (shape: PatchShape, statement: (wall: string, n: number) => string): string =>
  SHAPES[shape].walls.map((wall, n) => statement(`vec4f(${floats(wall)})`, n)).join("\n");

export function geometryCode(variant: Variant): string {
  const { shape, degree, affine } = variant;
  const load = (slot: string) => `offsetOf(element, ${slot})`;
  return `
const DEGREE = ${degree}u;
const CORNERS = ${SHAPES[shape].corners.length}u;
const WALLS = ${SHAPES[shape].walls.length}u;
const CENTRE = vec3f(${floats(SHAPES[shape].centre)});
const AFFINE = ${affine};
const SHRUNK = ${variant.shrunk};
const CLIPPED = ${variant.clipped};
const GUIDES = ${variant.guides};
const WIREFRAME = ${variant.wireframe};
const HAS_FIELD = ${variant.field !== null || variant.formula !== null};
const MAY_BE_STEEP = ${variant.formula !== null || (variant.field?.degree ?? 0) > 2};
const LEVEL_DEGREE = ${Math.max(1, variant.level?.degree ?? 1)}.0;
${pointAccess(variant)}
${variant.extras ? STORED_EXTRAS : PLAIN_EXTRAS}
${jetFunction("geometryJet", "element: u32", { shape, degree, affine, type: "vec3f", load })}`;
}

export function quantityCode(name: "field" | "level", { shape, [name]: field }: Variant): string {
  if (!field) return `fn ${name}Quantity(element: u32, at: vec3f) -> vec4f { return vec4f(0.0); }`;
  const size = coefficientCount(shape, field.degree);
  const entry = (slot: string) => `element * ${size}u + ${slot}`;
  const load = (slot: string) => `${name}[start + ${field.pooled ? `corners[${entry(slot)}]` : entry(slot)}]`;
  const jet = jetFunction(`${name}Jet`, "element: u32, start: u32", { shape, degree: field.degree, type: "f32", load });
  const single = `fn ${name}Quantity(element: u32, at: vec3f) -> vec4f { return ${name}Jet(element, 1u, at); }`;
  return `var<storage,read> ${name}: array<f32>;\n${jet}${field.isMagnitude ? magnitude.replaceAll("NAME", name) : single}`;
}

export const wallCode = ({ shape }: Variant): string => `
fn insideMargin(at: vec3f) -> f32 {
  var margin = 1.0;
  ${eachWall(shape, (wall) => `margin = min(margin, dot(${wall}, vec4f(at, 1.0)));`)}
  return margin;
}
fn wayInside(at: vec3f, steps: mat2x3f) -> vec2f {
  var way = vec2f(0.0);
  ${eachWall(shape, (wall) => `way = longerWay(way, ${wall}, at, steps);`)}
  return way;
}
fn isInside(at: vec3f, gradients: mat3x3f, reach: f32) -> bool {
  var inside = true;
  ${eachWall(shape, (wall) => `inside &= isWithinWall(${wall}, at, gradients, reach);`)}
  return inside;
}
fn nearestWall(at: vec3f, steps: mat2x3f, walls: u32) -> f32 {
  var pixels = LINE_REACH;
  ${eachWall(shape, (wall, n) => `pixels = min(pixels, pixelsToWall(${wall}, at, steps, (walls & ${1 << n}u) != 0u));`)}
  return pixels;
}`;

export const rayWallCode = ({ shape }: Variant): string => `
fn narrowedByWalls(whole: vec2f, start: vec3f, rate: vec3f, error: f32) -> vec2f {
  var interval = whole;
  ${eachWall(shape, (wall) => `interval = narrowedByWall(${wall}, interval, start, rate, error);`)}
  return interval;
}
fn pixelsOutside(at: vec3f, steps: mat2x3f, slack: f32) -> f32 {
  var pixels = -1e30;
  ${eachWall(shape, (wall) => `pixels = max(pixels, pixelsBeyondWall(${wall}, at, steps, slack));`)}
  return pixels;
}`;

/** A fragment shader that only could write to memory is slower on some GPUs, and an affine section never does. */
export const NEVER_INEXACT = "fn markInexact(element: u32) {}";

/** The mere presence of `discard` costs a shader its early depth test. */
export const clipCode = ({ clipped }: Variant): string =>
  `fn discardIfClipped(point: vec3f) { ${clipped ? "if (isClipped(point)) { discard; }" : ""} }`;
