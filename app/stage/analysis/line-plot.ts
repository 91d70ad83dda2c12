import type { Component } from "../../../core/element/quantity";
import type { Crossing } from "../../../viewer/analysis/line";
import { shownOf } from "./parts";
import type { PlotData } from "./Plot";

/** Neighbours meet in two samples at one distance, which draws a jump upright. Outside the mesh the curve breaks. */
export function plotOf(crossings: Crossing[], length: number, label: string, component: Component): PlotData {
  const [x, y]: [number[], (number | null)[]] = [[0], [null]];
  for (const { followsGap, samples } of crossings) {
    if (followsGap) {
      x.push((x[x.length - 1] + samples[0].distance) / 2);
      y.push(null);
    }
    for (const sample of samples) {
      x.push(sample.distance);
      y.push(shownOf(component, sample.value));
    }
  }
  return { xLabel: "distance", x: [...x, length], curves: [{ label, y: [...y, null] }] };
}
