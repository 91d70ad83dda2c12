import { SHAPES, type PatchShape } from "../../core/element/shapes";

/** A file holds counts, vertices, elements and boundary elements. Every row ends in a label. */
export interface Form {
  dimension: number;
  /** Of the elements, then of the boundary if the form has one. */
  shapes: PatchShape[];
}

/** FreeFEM's mesh, mesh3, meshS and meshL. Nothing in a file says which it is. */
export const FORMS: Form[] = [
  { dimension: 2, shapes: ["triangle", "edge"] },
  { dimension: 3, shapes: ["tetrahedron", "triangle"] },
  { dimension: 3, shapes: ["triangle", "edge"] },
  { dimension: 3, shapes: ["edge"] },
];

/** How many numbers a row has, for each count of the header. */
export const rowWidths = ({ dimension, shapes }: Form): number[] => [
  dimension + 1,
  ...shapes.map((shape) => SHAPES[shape].corners.length + 1),
];

/** How many numbers a file of this form holds in all, given its first three. */
export const lengthOf = (form: Form, first: number[]): number =>
  rowWidths(form).reduce((sum, width, n) => sum + 1 + width * first[n], 0);
