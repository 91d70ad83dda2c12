// The fields that a view can name besides the stored and the derived ones.
import type { FieldSummary } from "./manifest";

export const differenceName = (field: string): string => `${field} − compared`;

export const smoothName = (field: string): string => `smooth(${field})`;

export const isCellCentred = ({ degree, isDerived }: FieldSummary): boolean => degree === 0 && !isDerived;

/** Until it is made, it has the ranges of the field itself. */
export const smoothSummary = ({ name, componentNames, ranges, unit }: FieldSummary): FieldSummary => ({
  ...{ name: smoothName(name), componentNames, ranges, unit },
  ...{ degree: 1, smoothOf: name },
});

/** With the reconstruction of each cell-centred field, whether or not it has been made. */
export function withSmooth(fields: FieldSummary[]): FieldSummary[] {
  const names = new Set(fields.map(({ name }) => name));
  const lacking = fields.filter((field) => isCellCentred(field) && !names.has(smoothName(field.name)));
  return [...fields, ...lacking.map(smoothSummary)];
}

/** A field's name as a word in an expression. */
export const inExpression = (name: string): string =>
  /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) ? name : `"${name.replaceAll('"', '""')}"`;

/** What a question calls a field. */
export const expressionOf = ({ name, smoothOf }: Pick<FieldSummary, "name" | "smoothOf">): string =>
  smoothOf === undefined ? name : `smooth(${inExpression(smoothOf)})`;
