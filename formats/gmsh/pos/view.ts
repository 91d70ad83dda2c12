import { latticePoints } from "../../../core/element/lattice";
import { LayoutError, cornerLayout, latticeLayout, type Layout } from "../../../core/element/layout";
import type { PatchShape } from "../../../core/element/shapes";
import { GrowableArray } from "../../../core/growable-array";
import { equispacedLayout } from "../../common/node-order";
import { sampler } from "../../common/resample";
import { gmshOrder } from "../node-order";
import { schemeLayout, type Scheme } from "../schemes";

export const MAX_STEPS = 50_000;
export const MAX_VIEWS = 50_000;

/** What a name such as ST or VQ2 stands for. */
export interface Kind {
  name: string;
  shape: PatchShape;
  degree: number;
  components: number;
}

// prettier-ignore
const LETTERS: Record<string, PatchShape> = {
  P: "point", L: "edge", T: "triangle", Q: "quadrilateral", S: "tetrahedron", H: "hexahedron", I: "prism", Y: "pyramid",
};

/** In the order of the counts of a $PostFormat file. */
export const KINDS: Kind[] = [1, 2].flatMap((degree) =>
  Object.entries(LETTERS).flatMap(([letter, shape]) =>
    shape === "point" && degree > 1
      ? []
      : Object.entries({ S: 1, V: 3, T: 9 }).map(([rank, components]) => ({
          name: `${rank}${letter}${degree > 1 ? degree : ""}`,
          shape,
          degree,
          components,
        })),
  ),
);

/** The elements of one kind in a view, as they are read. All have as many coordinates, and as many values. */
export class Rows {
  count = 0;
  readonly coordinates = new GrowableArray(Float64Array);
  readonly values = new GrowableArray(Float64Array);

  constructor(
    readonly kind: Kind,
    /** Of the first in the file. */
    readonly position: number,
  ) {}
}

/** Rows with their meaning. */
export interface ElementList {
  count: number;
  components: number;
  steps: number;
  geometry: Layout;
  /** By element, then by node. */
  coordinates: Float64Array;
  layout: Layout;
  /** By element, then by step, by entry of the layout and by component. */
  values: Float64Array;
}

/** A view that lists its own elements, with no mesh beside it. */
export interface ListView {
  name: string;
  times: number[];
  lists: ElementList[];
  warnings: string[];
}

export const TEXTS_LEFT_OUT = "Text annotations of views are left out.";

export const ownLayout = ({ shape, degree }: Kind): Layout => equispacedLayout(shape, degree, gmshOrder(shape, degree));

/** Neighbours meet at corner nodes, which the functions of a scheme need not have. */
function onLattice(layout: Layout, coordinates: Float64Array): Pick<ElementList, "geometry" | "coordinates"> {
  const isPlain = layout.degree === 1 && layout.order && layout.corners.every((corner, n) => corner === n);
  if (isPlain) return { geometry: cornerLayout(layout.shape), coordinates };
  if (layout.corners.every((corner) => corner >= 0)) return { geometry: layout, coordinates };
  if (layout.degree === 0) throw new LayoutError("their interpolation scheme gives each a single point");
  const geometry = latticeLayout(layout.shape, layout.degree);
  if (geometry.size > 16 * layout.size) {
    throw new LayoutError(`${layout.size} nodes are too few for the degree ${layout.degree} of their scheme`);
  }
  const sample = sampler(layout, 3, latticePoints(layout.shape, layout.degree));
  const sampled = new Float64Array((coordinates.length / layout.size) * geometry.size);
  for (let from = 0, to = 0; to < sampled.length; from += 3 * layout.size, to += 3 * geometry.size) {
    sample(coordinates.subarray(from, from + 3 * layout.size), sampled, to);
  }
  return { geometry, coordinates: sampled };
}

/** `schemes` are those of the values and of the geometry, as far as the view gives them. */
export function listOf(rows: Rows, schemes: Scheme[], warn: (cause: string) => void): ElementList {
  const { kind, count } = rows;
  const { components } = kind;
  const [layout, geometry] = [0, 1].map((n) => (schemes[n] ? schemeLayout(schemes[n], kind.shape) : ownLayout(kind)));
  const [coordinates, given] = [rows.coordinates.length / count, rows.values.length / count];
  if (coordinates !== 3 * geometry.size) {
    throw new LayoutError(`they have ${coordinates} coordinates each, and need ${3 * geometry.size}`);
  }
  const width = layout.size * components;
  const steps = Math.floor(given / width);
  if (steps === 0) throw new LayoutError(`they have ${given} values each, and a step needs ${width}`);
  if (steps > MAX_STEPS) throw new LayoutError(`they have over ${MAX_STEPS} steps`);
  if (given % width > 0) warn(`they have ${given} values each, and a step needs ${width}; the rest are left out`);
  const values = rows.values.finish();
  return { count, components, steps, layout, values, ...onLattice(geometry, rows.coordinates.finish()) };
}
