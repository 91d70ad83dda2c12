// What the page lays over the canvas, painted on an exported picture in proportion to it.
import type { Vec3 } from "../../core/vector";
import { projectPoint } from "../../core/view/camera";
import { labelPlace, lengthUnitOf, measurementText, scaleBarOf } from "../../core/view/measurements";
import { AXIS_COLOURS, curveColour, formatColour, isDark } from "../../core/view/palette";
import { stepTextIn } from "../../core/view/step-text";
import type { Shot } from "../passes/frame";
import { layerStatus } from "../scene/layer-status";
import type { Annotations } from "../types";
import { paintColourBar, type Context } from "./colour-bar";

interface Pen {
  context: Context;
  em: number;
  ink: string;
  paper: string;
}

const font = (size: number, weight = 400) => `${weight} ${size}px system-ui, sans-serif`;

function paintPlate({ context, em, paper }: Pen, [x, y, width, height]: number[]): void {
  context.save();
  Object.assign(context, { globalAlpha: 0.85, fillStyle: paper });
  context.beginPath();
  context.roundRect(x, y, width, height, em / 2);
  context.fill();
  context.restore();
}

function paintText({ context, em, ink, paper }: Pen, text: string, x: number, y: number): void {
  Object.assign(context, {
    fillStyle: ink,
    strokeStyle: paper,
    lineWidth: em / 4,
    lineJoin: "round",
    textAlign: "left",
  });
  const room = Math.max(em, context.canvas.width - x - em / 2);
  context.strokeText(text, x, y, room);
  context.fillText(text, x, y, room);
}

/** In rows along the bottom, to the right of `from`. */
function paintLegends(pen: Pen, { scene, view }: Shot, from: number): void {
  const { context, em } = pen;
  const { legends } = layerStatus(scene, view);
  const room = context.canvas.width - from - em / 2;
  const columns = Math.max(1, Math.min(legends.length, Math.floor(room / (19 * em))));
  const width = Math.floor(Math.min(26 * em, room / columns));
  legends.forEach((legend, n) => {
    const left = Math.round(from + (room - columns * width) / 2 + (n % columns) * width);
    const top = context.canvas.height - 5.1 * em * (Math.ceil(legends.length / columns) - Math.floor(n / columns));
    paintPlate(pen, [left + em / 4, top, width - em / 2, 4.6 * em]);
    paintColourBar(
      context,
      legend,
      [left + Math.round(1.2 * em), top + 0.3 * em, width - Math.round(2.4 * em)],
      em,
      pen.ink,
    );
  });
}

function paintTriad({ context, em }: Pen, { lens: { right, up, forward } }: Shot): void {
  const [x, y] = [3.6 * em, context.canvas.height - 3.6 * em];
  Object.assign(context, { font: font(0.8 * em, 700), textAlign: "center", lineWidth: em / 7 });
  for (const axis of [0, 1, 2].sort((a, b) => forward[b] - forward[a])) {
    const [endX, endY] = [x + 2.4 * em * right[axis], y - 2.4 * em * up[axis]];
    context.fillStyle = context.strokeStyle = AXIS_COLOURS[axis];
    context.stroke(new Path2D(`M${x} ${y} ${endX} ${endY}`));
    context.beginPath();
    context.arc(endX, endY, 0.7 * em, 0, 2 * Math.PI);
    context.fill();
    context.fillStyle = "#fff";
    context.fillText("XYZ"[axis], endX, endY + 0.28 * em);
  }
}

function paintProbes(pen: Pen, { view: { probes, line }, lens }: Shot): void {
  const { context, em } = pen;
  const [from, to] = line ? [line.from, line.to].map((point) => projectPoint(lens, point)) : [];
  Object.assign(context, { strokeStyle: pen.ink, lineWidth: em / 7 });
  if (from && to) context.stroke(new Path2D(`M${from.x} ${from.y} ${to.x} ${to.y}`));
  probes.forEach(({ name, point }, n) => {
    const seen = projectPoint(lens, point);
    if (!seen) return;
    const r = em / 2;
    const diamond = new Path2D(`M${seen.x} ${seen.y - r} l${r} ${r} ${-r} ${r} ${-r} ${-r}Z`);
    Object.assign(context, { fillStyle: curveColour(n), strokeStyle: pen.paper, lineWidth: em / 5 });
    context.stroke(diamond);
    context.fill(diamond);
    paintText(pen, name, seen.x + 0.8 * em, seen.y + 0.35 * em);
  });
}

function paintMeasurements(pen: Pen, { scene, view, lens }: Shot): void {
  const { context, em } = pen;
  for (const measurement of view.measurements) {
    const seen = measurement.points.flatMap((point) => projectPoint(lens, point) ?? []);
    if (seen.length < measurement.points.length) continue;
    const path = new Path2D(`M${seen.map(({ x, y }) => `${x} ${y}`).join(" ")}`);
    for (const [strokeStyle, lineWidth] of [
      [pen.paper, em / 3],
      [pen.ink, em / 8],
    ]) {
      Object.assign(context, { strokeStyle, lineWidth });
      context.stroke(path);
    }
    const { x, y } = labelPlace(seen);
    paintText(pen, measurementText(measurement, lengthUnitOf(view.units, scene.manifest)), x + em / 2, y - em / 2);
  }
}

/** At the top right, clear of the colour bars. */
function paintScaleBar(pen: Pen, { scene, view, lens }: Shot): void {
  const { context, em } = pen;
  const { pixels, text } = scaleBarOf(lens.pixel, 5 * em, lengthUnitOf(view.units, scene.manifest));
  const label = lens.convergence > 0 ? `${text} at the pivot` : text;
  const width = Math.max(pixels, context.measureText(label).width);
  const left = context.canvas.width - 1.5 * em - width;
  paintPlate(pen, [left - em / 2, em / 2, width + em, 2.5 * em]);
  paintText(pen, label, left, 1.8 * em);
  context.fillRect(left, 2.3 * em, pixels, em / 5);
}

export const hasAny = ({ colourBar, triad, probes, time, title, notes }: Annotations, { view }: Shot): boolean =>
  Boolean(colourBar || triad || probes || time || title || notes?.length || view.scaleBar);

export function annotate(context: Context, shot: Shot, background: Vec3 | null, wanted: Annotations): void {
  const { width, height } = context.canvas;
  const em = Math.max(9, Math.round(Math.min(height / 48, width / 40)));
  const ink = background && isDark(background) ? "#eceef2" : "#12141a";
  const pen = { context, em, ink, paper: background ? formatColour(background) : "#ffffff" };
  context.font = font(em);
  if (wanted.probes) paintProbes(pen, shot);
  if (wanted.probes) paintMeasurements(pen, shot);
  if (shot.view.scaleBar) paintScaleBar(pen, shot);
  if (wanted.colourBar) paintLegends(pen, shot, wanted.triad ? 7 * em : em / 2);
  const step = stepTextIn(shot.scene.index, shot.view.step);
  // The caption of a compared step is in the title already.
  const lines = [...(wanted.time && !wanted.title?.includes(step) ? [step] : []), ...(wanted.notes ?? [])];
  lines.forEach((line, n) => paintText(pen, line, em, ((wanted.title ? 3.8 : 1.8) + 1.4 * n) * em));
  context.font = font(1.4 * em, 600);
  if (wanted.title) paintText(pen, wanted.title, em, 2.2 * em);
  if (wanted.triad) paintTriad(pen, shot);
}
