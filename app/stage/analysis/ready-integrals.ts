import { differenceName } from "../../../core/dataset/added-fields";
import type { FieldSummary } from "../../../core/dataset/manifest";
import type { ViewIntegral } from "../../../core/view/integrals";
import { isVector } from "../layers/new-layers";

export interface ReadyIntegral {
  label: string;
  /** The fields that it can be of, if it needs one; and those that it most likely is of. */
  fits?(field: FieldSummary): boolean;
  usual?: RegExp;
  /** `field` is as an expression names it. */
  of(field: string): string;
  show?: ViewIntegral["show"];
  needsSurface?: true;
}

const isScalar = ({ componentNames }: FieldSummary) => componentNames.length === 1;
const isDifference = ({ name }: FieldSummary) => name.endsWith(differenceName(""));
const PRESSURE = { fits: isScalar, usual: /^(p|cp|pres.*)$/i, needsSurface: true } as const;
const NORM = { of: (field: string) => `mag(${field})^2`, show: "root" } as const;

export const READY_INTEGRALS: ReadyIntegral[] = [
  { label: "Pressure force", ...PRESSURE, of: (field) => `${field} * normal` },
  { label: "Pressure moment", ...PRESSURE, of: (field) => `cross(vec(x, y, z) - vec(0, 0, 0), ${field} * normal)` },
  {
    label: "Flow rate",
    fits: isVector,
    usual: /^(u|v|vel.*)$/i,
    needsSurface: true,
    of: (field) => `dot(${field}, normal)`,
  },
  { label: "Mean", fits: () => true, of: (field) => field, show: "mean" },
  { label: "Area", of: () => "1", needsSurface: true },
  { label: "Volume", of: () => "1" },
  { label: "L2 norm", fits: (field) => !isDifference(field), ...NORM },
  { label: "Norm of the difference", fits: isDifference, ...NORM },
  { label: "Integral", fits: () => true, of: (field) => field },
];
