import type { Records } from "../cuts/records";
import { SHAPES } from "../element/shapes";
import { dot } from "../vector";
import type { Piece } from "./piece";
import type { Subject } from "./subject";

/** Floats in the `Piece` of shaders/passes/close-up.wgsl. */
export const PIECE_FLOATS = 96;
const MAX_WALLS = 6;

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
  records.push(origin[0], origin[1], origin[2] * style.depthScale, style.patch);
  records.push(...cover.ranges.flat(), ...cover.along, ...style.lifts);
  records.push(style.overlap, style.outlines & ~subject.flushWalls, subject.flushWalls, levelError);
  records.push(...[fit.constant, ...fit.linear, ...fit.quadratic].flat());
  records.push(...[chart.centre, ...axes].flatMap((vector) => [...vector, 0]));
  for (let n = 0; n < MAX_WALLS; n++) {
    const wall = walls.at(n);
    records.push(
      ...(wall ? [...axes.map((axis) => dot(wall, axis)), dot(wall, chart.centre) + wall[3]] : [0, 0, 0, 1]),
    );
  }
}
