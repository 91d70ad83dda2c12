import type { Shape } from "../element/shapes";
import type { JacobianBounds } from "./jacobian";

/** Of the scaled Jacobian, from -1 to 1. */
export const HISTOGRAM_BINS = 20;
export const WORST_LISTED = 50;

export interface RatedElement {
  block: number;
  shape: Shape;
  /** The file's own. */
  number: number;
  status: JacobianBounds["status"];
  /** The least scaled Jacobian. */
  ratio: number;
}

const SEVERITY = { invalid: 0, undecided: 1, valid: 2 };

/** Ties go by number, so that the list does not depend on the order in which elements were seen. */
const worstFirst = (a: RatedElement, b: RatedElement): number =>
  SEVERITY[a.status] - SEVERITY[b.status] || a.ratio - b.ratio || a.block - b.block || a.number - b.number;

/** The quality of a mesh's cells, gathered one at a time in bounded memory. */
export class Survey {
  valid = 0;
  invalid = 0;
  undecided = 0;
  /** Polygons and polyhedra, which have no Jacobian. */
  unchecked = 0;
  readonly histogram = new Array<number>(HISTOGRAM_BINS).fill(0);
  readonly worst: RatedElement[] = [];

  add(element: RatedElement): void {
    const { worst } = this;
    this[element.status]++;
    this.histogram[Math.max(0, Math.min(HISTOGRAM_BINS - 1, Math.floor(((element.ratio + 1) / 2) * HISTOGRAM_BINS)))]++;
    if (worst.length === WORST_LISTED && worstFirst(element, worst[WORST_LISTED - 1]) >= 0) return;
    worst.splice(worst.findLastIndex((other) => worstFirst(other, element) <= 0) + 1, 0, element);
    worst.length = Math.min(worst.length, WORST_LISTED);
  }
}
