import type { Records } from "../cuts/records";
import { SHAPES } from "../element/shapes";
import { Struct } from "../struct";
import { dot } from "../vector";
import type { Piece } from "./piece";
import type { Subject } from "./subject";

const MAX_WALLS = 6;

export const PIECE = new Struct("Piece", {
  /** The pixel, from the line of sight, and the depth that the fit is relative to. */
  origin: "vec3f",
  element: "f32",
  /** A rectangle around the piece, in pixels: its ranges along a unit vector, and across that. */
  ranges: "vec4f",
  along: "vec2f",
  lifts: "vec2f",
  overlap: "f32",
  /** A bit for each wall that is outlined, and for each that a section or isosurface lies in. */
  outlines: "f32",
  flushWalls: "f32",
  levelError: "f32",
  /** x, y, depth and the level as quadratics of the chart's coordinates, which run from -1 to 1. */
  constant: "vec4f",
  linear: "mat3x4f",
  squares: "mat3x4f",
  products: "mat3x4f",
  /** From the chart to the reference shape. */
  centre: "vec3f",
  axes: "mat3x3f",
  /** In the chart's coordinates. */
  walls: ["vec4f", MAX_WALLS],
});

/** What all the pieces of one patch share. */
export interface PieceStyle {
  patch: number;
  /** Bit n is set when wall n is outlined. */
  outlines: number;
  /** In pixels: how far it is drawn beyond its walls, so that no crack opens to a neighbour. */
  overlap: number;
  /** In eighths of a pixel: how far it is moved towards the eye, inside its walls and beyond them. */
  lifts: [number, number];
  /** Scene units in one unit of the camera's space. */
  depthScale: number;
}

export function addPiece(records: Records, subject: Subject, style: PieceStyle, piece: Piece): void {
  const { chart, origin, fit, cover, levelError } = piece;
  const { dimension, walls } = SHAPES[subject.shape];
  const axes = chart.axes.map((axis, n) => (n < dimension ? axis : [0, 0, 0]));
  const inChart = (wall?: readonly number[]) =>
    wall ? [...axes.map((axis) => dot(wall, axis)), dot(wall, chart.centre) + wall[3]] : [0, 0, 0, 1];
  records.add(PIECE, {
    origin: [origin[0], origin[1], origin[2] * style.depthScale],
    element: style.patch,
    ranges: cover.ranges.flat(),
    along: cover.along,
    lifts: style.lifts,
    overlap: style.overlap,
    outlines: style.outlines & ~subject.flushWalls,
    flushWalls: subject.flushWalls,
    levelError,
    constant: fit.constant,
    linear: fit.linear.flat(),
    squares: fit.quadratic.slice(0, 3).flat(),
    products: fit.quadratic.slice(3).flat(),
    centre: chart.centre,
    axes: axes.flat(),
    walls: Array.from({ length: MAX_WALLS }, (_, n) => inChart(walls.at(n))).flat(),
  });
}
