import type { Anchor } from "../api/requests";
import { stepText } from "../view/step-text";

const short = (value: number | null) => (value === null ? "NaN" : String(Number(value.toPrecision(7))));
const tuple = (values: (number | null)[]) =>
  values.length === 1 ? short(values[0]) : `(${values.map(short).join(", ")})`;

export const elementText = ({ pick }: Anchor): string => `${pick.shape} ${pick.number}`;
export const pointText = ({ pick }: Anchor): string => tuple(pick.point);
export const valueText = ({ field, value }: Anchor): string | null =>
  field !== null && value.length > 0 ? `${field} = ${tuple(value)}` : null;
export const whenText = ({ step, time }: Anchor): string => stepText(step, time);
