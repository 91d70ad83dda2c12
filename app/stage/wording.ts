import type { BlockSummary, ReferenceSummary } from "../../core/dataset/manifest";
import type { Shape } from "../../core/element/shapes";
import { capitalised } from "../client/format";

const PLURALS: Partial<Record<Shape, string>> = {
  tetrahedron: "tetrahedra",
  hexahedron: "hexahedra",
  polyhedron: "polyhedra",
};

export const pluralOf = (shape: Shape): string => PLURALS[shape] ?? `${shape}s`;

export const elementName = ({ shape, number }: { shape: Shape; number: number }): string =>
  `${capitalised(shape)} ${number}`;

export const blockName = ({ shape, degree }: BlockSummary): string =>
  capitalised(shape) + (degree > 1 ? `, degree ${degree}` : "");

export const referenceName = ({ dimension, reference, name }: ReferenceSummary): string =>
  name ?? `${["Point", "Curve", "Surface", "Volume"][dimension]} ${reference}`;

/** All that float64 holds, less the last digits, which are rounding. */
export const exact = (value: number, digits = 12): string => String(Number(value.toPrecision(digits)));
