import { length } from "../../../core/vector";
import type { Layer } from "../../../core/view/layer-schema";
import type { Equation } from "../../../core/view/schema";
import { exact } from "../wording";

export const MODE_NAMES = { slice: "Slice", cap: "Cap", crinkle: "Crinkle", clip: "Clip" };

/** For a plane that is normal to an axis: that axis, and the coordinate along it. */
export function coordinateOf(equation: Equation): { axis: number; value: number } | null {
  const axis = equation.slice(0, 3).findIndex((term) => Math.abs(term) === length(equation));
  return axis < 0 ? null : { axis, value: 0 - equation[3] / equation[axis] };
}

/** Its own name, or one that says what it is. */
export function layerName(layer: Layer): string {
  if (layer.name) return layer.name;
  switch (layer.kind) {
    case "surface":
      return "Surface";
    case "section": {
      const place = coordinateOf(layer.equation);
      return MODE_NAMES[layer.mode] + (place ? ` ${"xyz"[place.axis]} = ${exact(place.value, 5)}` : "");
    }
    case "isosurface":
      return layer.of.field === null ? "Isosurface" : `Isosurface of ${layer.of.field}`;
    case "threshold":
      return layer.of.field === null ? "Threshold" : `Threshold of ${layer.of.field}`;
    case "arrows":
      return `Arrows of ${layer.vector}`;
    case "streamlines":
      return `Streamlines of ${layer.vector}`;
  }
}
